// What references in a drawing may multiply to, and what is said of the things that are not geometry.
import { TetsmithError } from '../../base/errors.js';
import { type Source, grouped } from '../source.js';

export const MOST_DEPTH = 200;
export const MOST_ITEMS = 2e6;

export function tooDeep(source: Source, things: string): TetsmithError {
  return new TetsmithError(
    'too-large',
    `${source.name}: has ${things} nested more than the limit of ${MOST_DEPTH} deep`,
  );
}

export function tooMany(source: Source, things: string): TetsmithError {
  const message = `${source.name}: its ${things} multiply to more than the limit of ${grouped(MOST_ITEMS)} curves`;
  return new TetsmithError('too-large', message);
}

/**
 * Refuses, without expanding anything, references that loop, nest too deep or multiply too far. `partsOf` gives the
 * nodes that a node draws, each with its number of copies. Returns the size of all.
 */
export function checkExpansion<Node>(
  root: Node,
  source: Source,
  things: string,
  sizeOf: (node: Node) => number,
  partsOf: (node: Node) => [Node, number][],
): number {
  const known = new Map<Node, { size: number; height: number } | undefined>();
  const measure = (node: Node, depth: number): { size: number; height: number } => {
    if (known.has(node)) return known.get(node) ?? source.fail(`has ${things} that contain themselves`);
    if (depth > MOST_DEPTH) throw tooDeep(source, things);
    known.set(node, undefined);
    let [size, height] = [sizeOf(node), 0];
    for (const [part, copies] of partsOf(node)) {
      const own = measure(part, depth + 1);
      [size, height] = [size + copies * own.size, Math.max(height, own.height + 1)];
    }
    if (height > MOST_DEPTH) throw tooDeep(source, things);
    if (size > MOST_ITEMS) throw tooMany(source, things);
    known.set(node, { size, height });
    return { size, height };
  };
  return measure(root, 0).size;
}

/** Counts things by kind, for one warning. */
export class LeftOut {
  private readonly counts: Map<string, number> = new Map();

  add(kind: string): void {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
  }

  warn(source: Source, advice: string): void {
    const kinds = Array.from(this.counts, ([kind, count]) => `${grouped(count)} ${kind}`);
    if (kinds.length > 0)
      source.warn(`left out ${kinds.slice(0, 8).join(', ')}${kinds.length > 8 ? ' and more' : ''}; ${advice}`);
  }
}

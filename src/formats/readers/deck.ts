// What the input decks of Abaqus and Nastran share: lines that include other files, and elements on numbered nodes.
import { CellBuilder, type Shape } from '../cell-builder.js';
import { linesOf, realOf } from '../lines.js';
import type { Geometry } from '../model.js';
import { DAMAGED, grouped, quoted, Source, tooLarge } from '../source.js';
import { unwrap } from '../unwrap.js';
import { type NodeSet, tagByNodeSets } from './node-sets.js';

/** Real decks include a few levels deep; more is a file that includes itself. */
const DEEPEST_INCLUDE = 16;
/** What opening a file counts against the size limit, so that small files cannot include each other without end. */
const LEAST_FILE_BYTES = 1e5;

/** A place in a deck, which reads the fields that stand there. */
export class Place {
  constructor(
    private readonly source: Source,
    private readonly line: number,
  ) {}

  fail(cause: string): never {
    return this.source.fail(`line ${grouped(this.line)}: ${cause}`);
  }

  /** An empty field has the value `fallback`, if there is one. */
  integer(field: string = '', fallback?: number): number {
    if (/^[-+]?\d{1,15}$/.test(field)) return Number(field);
    return field === '' && fallback !== undefined ? fallback : this.unexpected('a whole number', field);
  }

  /** An empty field is zero. */
  real(field: string = ''): number {
    const value = field === '' ? 0 : realOf(field.replaceAll(' ', ''));
    return Number.isNaN(value) ? this.unexpected('a finite number', field) : value;
  }

  private unexpected(wanted: string, field: string): never {
    return this.fail(`expected ${wanted} but found ${field === '' ? 'nothing' : quoted(field)}; ${DAMAGED}`);
  }
}

/** The lines of a deck, into which those of other files can be spliced. */
export class DeckLines {
  private readonly open: {
    lines: Generator<string>;
    source: Source;
    folder: string;
    line: number;
    ahead?: string | undefined;
  }[];
  private spent = 0;

  constructor(
    bytes: Uint8Array,
    private readonly source: Source,
  ) {
    this.open = [{ lines: linesOf(bytes, source), source, folder: '', line: 0 }];
  }

  /** That of the line which `next` gave last. */
  get place(): Place {
    const { source, line } = this.open.at(-1)!;
    return new Place(source, line);
  }

  /** The next line of the same file. */
  peek(): string | undefined {
    const file = this.open.at(-1)!;
    return (file.ahead ??= file.lines.next().value);
  }

  next(): string | undefined {
    for (;;) {
      const file = this.open.at(-1)!;
      const value = this.peek();
      file.ahead = undefined;
      if (value !== undefined) file.line++;
      if (value !== undefined || this.open.length === 1) return value;
      this.open.pop();
    }
  }

  /** The file's lines come next. Decks move between machines, so it is also looked for by its bare name. */
  async include(given: string): Promise<void> {
    const { source, place } = this;
    if (this.open.length > DEEPEST_INCLUDE)
      place.fail(`its files include themselves, or nest more than ${DEEPEST_INCLUDE} deep`);
    const named = given.replaceAll('\\', '/');
    const paths = [named, this.open.at(-1)!.folder + named, named.replace(/^.*\//s, '')];
    for (const path of paths.filter((one) => !/^\/|:|\0|(^|\/)\.\.(\/|$)|^$/.test(one))) {
      const bytes = await source.options.readCompanion?.(path);
      if (!bytes) continue;
      const included = new Source(`${source.name}: ${quoted(path)}`, source.options, source.warnings);
      const content = await unwrap(bytes, included);
      this.spent += Math.max(content.length, LEAST_FILE_BYTES);
      if (this.spent > source.maxBytes) throw tooLarge(source.name, 'includes', source.maxBytes);
      this.open.push({
        lines: linesOf(content, included),
        source: included,
        folder: path.replace(/[^/]*$/, ''),
        line: 0,
      });
      return;
    }
    place.fail(`includes ${quoted(given)}, which is not in its folder; put that file there`);
  }
}

export interface DeckElement {
  shape: Shape;
  /** By their numbers in the deck. */
  nodes: number[];
  place: Place;
}

/** Gathers a mesh whose nodes bear numbers. */
export class DeckMesh {
  readonly builder: CellBuilder;
  readonly nodeSets: NodeSet[] = [];

  constructor(private readonly source: Source) {
    this.builder = new CellBuilder(source);
  }

  /** Adds nodes, and gives the vertex that each number became. */
  addNodes(
    nodes: Map<number, number[]>,
    placed: (point: number[]) => number[] = (point) => point,
  ): Map<number, number> {
    const { surface } = this.builder;
    const vertices = new Map<number, number>();
    for (const [number, point] of nodes) {
      vertices.set(number, surface.vertexCount);
      for (const coordinate of placed(point)) surface.coordinates.push(coordinate);
    }
    return vertices;
  }

  verticesOf({ nodes, place }: DeckElement, vertices: Map<number, number>): number[] {
    return nodes.map(
      (node) => vertices.get(node) ?? place.fail(`refers to node ${grouped(node)}, which it does not list; ${DAMAGED}`),
    );
  }

  finish(): Geometry {
    if (this.builder.surface.vertexCount === 0) this.source.fail('has no nodes; give the file that holds the mesh');
    const geometry = this.builder.finish();
    if (geometry.volume) tagByNodeSets(geometry.volume, this.nodeSets, this.source);
    return geometry;
  }
}

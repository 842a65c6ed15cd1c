// What `check` says of whether a mesh is Delaunay. That fails it only where a flag asks for it.
import { figure, place } from '../../base/figures.js';
import type { Point } from '../../base/types.js';
import { type DelaunayFaults, describeDelaunayFaults } from '../../measure/delaunay.js';
import type { Validity } from '../../measure/validity.js';
import { type DelaunayOptions, asksForDelaunay } from '../../options/delaunay-options.js';
import type { Finding } from './findings.js';

export interface DelaunayVerdict {
  /** For `--json`. The vertices of each face and edge are listed only on request, since they may be millions. */
  facts: object | undefined;
  /** For the table of facts. */
  text: string | undefined;
  findings: Finding[];
}

/** Nothing is `measured` of a mesh that is tangled or not of straight simplices. `ratio` is the radius-edge ratio. */
export function judgeDelaunay(
  side: 'face' | 'edge',
  options: DelaunayOptions,
  measured?: { faults: DelaunayFaults; ratio: { max: number; worstAt: Point } },
): DelaunayVerdict {
  const isAsked = asksForDelaunay(options);
  const findings: Finding[] = [];
  const fail = (code: string, message: string): unknown => isAsked && findings.push({ code, isFault: true, message });
  if (!measured) {
    fail(
      'not-delaunay',
      `only an untangled mesh of straight ${side === 'face' ? 'tetrahedra' : 'triangles'}, in one file, can be shown to be Delaunay`,
    );
    return { facts: undefined, text: undefined, findings };
  }
  const { faults, ratio } = measured;
  const failure = describeDelaunayFaults(faults, side);
  if (failure) fail('not-delaunay', failure.message);
  if (ratio.max > (options.radiusEdge ?? Infinity))
    fail(
      'radius-edge',
      `the radius-edge ratio is ${figure(ratio.max)}, above ${options.radiusEdge}, at ${place(ratio.worstAt)}`,
    );
  const { interiorFaces, ...kinds } = faults;
  const listed = Object.entries(kinds).map(([kind, { vertices, ...own }]) => [
    kind,
    isAsked ? { ...own, vertices } : own,
  ]);
  return {
    facts: { conforms: !failure, interiorFaces, ...Object.fromEntries(listed) },
    text: failure ? `no: ${failure.message}` : 'yes, and the boundary is not encroached',
    findings,
  };
}

/** Whether the question can be asked at all. A mesh whose elements are all left-handed passes. */
export function isUntangled({ faults }: Validity): boolean {
  return faults.flat.count + faults.folded.count === 0;
}

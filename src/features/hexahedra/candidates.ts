// Finds the hexahedra and prisms whose edges are all edges of a tetrahedral mesh.
import { orient } from '../../../kernel/predicates.js';
import { squaredDistance, turnCosine } from '../../../kernel/vectors.js';
import { cornerJacobian, scaledJacobian } from '../../measure/scaled-jacobian.js';
import { CELL_CORNERS, CELL_SIDES } from '../../mesh/cells.js';
import type { VertexGraph } from '../../mesh/vertex-graph.js';

/** As a cosine: the most by which a quadrilateral may fold along a diagonal. */
const LEAST_FLATNESS = 0.7;

export interface Candidate {
  shape: 'hexahedron' | 'prism' | 'pyramid';
  corners: number[];
  /** Its scaled Jacobian. */
  quality: number;
}

/** For each shape: three corners of a side, in its order, and a corner that is not on that side. */
const [HEXAHEDRON_TESTS, PRISM_TESTS] = (['hexahedron', 'prism'] as const).map((shape) =>
  CELL_SIDES[shape].flatMap((side) => {
    const triples = side.length === 3 ? [side] : side.map((_, left) => side.filter((_, k) => k !== left));
    const others = [...Array(CELL_CORNERS[shape]).keys()].filter((corner) => !side.includes(corner));
    return triples.flatMap((triple) => others.map((other) => [...triple, other]));
  }),
);

/** Whether every corner lies behind every side that it is not on. Such a cell stays valid however it is split. */
export function isConvex(p: Float64Array, { shape, corners: v }: Candidate): boolean {
  for (const k of shape === 'prism' ? PRISM_TESTS : HEXAHEDRON_TESTS)
    if (orient(p, v[k[0]], v[k[1]], v[k[2]], v[k[3]]) >= 0) return false;
  return true;
}

export function bestFirst(candidates: Candidate[]): Candidate[] {
  return candidates.sort((a, b) => b.quality - a.quality);
}

export class CandidateSearch {
  /** `isOpen` marks the vertices that may be corners. */
  constructor(
    private readonly p: Float64Array,
    private readonly graph: VertexGraph,
    private readonly isOpen: Uint8Array,
  ) {}

  /** Those with a scaled Jacobian of at least `least`. Each is found from its lowest corner. */
  hexahedra(least: number): Candidate[] {
    const { p, graph, isOpen } = this;
    const found: Candidate[] = [];
    for (let a = 0; a < graph.vertexCount; a++) {
      if (!isOpen[a]) continue;
      const ends = graph.around(a).filter((end) => end > a && isOpen[end]);
      const count = ends.length;
      // For each two edges at a, the vertices that would make a quadrilateral of them.
      const opposites: number[][] = [];
      const across = (i: number, j: number): number[] =>
        (opposites[i * count + j] ??= this.opposite(a, ends[i], ends[j], least));
      for (let i = 0; i < count; i++)
        for (let j = 0; j < i; j++)
          for (let k = 0; k < j; k++) {
            const jacobian = cornerJacobian(p, a, ends[i], ends[j], ends[k]);
            if (Math.abs(jacobian) < least || across(i, j).length === 0 || across(i, k).length === 0) continue;
            if (jacobian > 0)
              this.complete([a, ends[i], ends[j], ends[k]], across(i, j), across(i, k), across(j, k), least, found);
            else this.complete([a, ends[j], ends[i], ends[k]], across(i, j), across(j, k), across(i, k), least, found);
          }
    }
    return found;
  }

  /** Those that lie beyond a quadrilateral side of another cell. */
  prismsBeyond(loop: number[], least: number): Candidate[] {
    const found: Candidate[] = [];
    for (const turn of [0, 1]) {
      const [a, d, e, b] = loop.map((_, k) => loop[(k + turn) % 4]);
      for (const c of this.between(a, b, -1))
        for (const f of cornerJacobian(this.p, a, b, c, d) < least ? [] : this.between(d, e, -1)) {
          const corners = [a, b, c, d, e, f];
          const quality = this.graph.joins(c, f) ? scaledJacobian(this.p, 'prism', corners) : 0;
          if (quality >= least) found.push({ shape: 'prism', corners, quality });
        }
    }
    return found;
  }

  /** The fourth corners of the nearly flat quadrilaterals on the edges ab and ad. No corner has a sine under `least`. */
  private opposite(a: number, b: number, d: number, least: number): number[] {
    const { p } = this;
    const isWide = (at: number, one: number, other: number): boolean => {
      const [u, v] = [squaredDistance(p, at, one), squaredDistance(p, at, other)];
      return (u + v - squaredDistance(p, one, other)) ** 2 <= 4 * u * v * (1 - least * least);
    };
    const fits = (c: number): boolean =>
      isWide(b, a, c) && isWide(d, a, c) && turnCosine(p, b, d, a, c) > LEAST_FLATNESS;
    return this.between(b, d, a).filter(fits);
  }

  /** Adds the hexahedra with the edges from a to b, d and e, given the corners that may lie across each two of those. */
  private complete(
    [a, b, d, e]: number[],
    underneath: number[],
    overB: number[],
    overD: number[],
    least: number,
    found: Candidate[],
  ): void {
    const { p, graph } = this;
    for (const c of underneath)
      for (const f of overB) {
        if (cornerJacobian(p, b, c, a, f) < least) continue;
        for (const h of overD) {
          if (cornerJacobian(p, d, a, c, h) < least || cornerJacobian(p, e, h, f, a) < least) continue;
          for (const g of this.between(f, h, a)) {
            if (!graph.joins(c, g) || cornerJacobian(p, g, f, h, c) < least) continue;
            const corners = [a, b, c, d, e, f, g, h];
            const quality = scaledJacobian(p, 'hexahedron', corners);
            if (quality >= least) found.push({ shape: 'hexahedron', corners, quality });
          }
        }
      }
  }

  /** The open neighbours that two vertices share, among those numbered above `lowest`. */
  private between(one: number, other: number, lowest: number): number[] {
    const { graph, isOpen } = this;
    const found: number[] = [];
    for (let at = graph.starts[one]; at < graph.starts[one + 1]; at++) {
      const vertex = graph.others[at];
      if (vertex > lowest && isOpen[vertex] && graph.joins(other, vertex)) found.push(vertex);
    }
    return found;
  }
}

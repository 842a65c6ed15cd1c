// The triangulation while it is improved. Each vertex is pinned, free, or slides along a chain.
import type { Chain } from './chain.js';
import { DEGREE, norm, sideOf } from './geometry.js';
import type { SizeField } from './sizes.js';
import { BOX_CORNERS, NONE, OUTSIDE, type Triangulation } from './triangulation.js';

/** An edge may be this many times as long as is asked for. */
export const LENGTH_SLACK = 1.3;
/** A chord may take this share of the room between its curve and the next border. */
const MOST_CROWDING = 0.25;
/** How far a curve may turn along one edge: a straight one, and a curved one. */
const MOST_TURN = [24 * DEGREE, 31 * DEGREE];
/** An edge may turn by more if it sags by less than this share of its tolerance, or rounded corners would be countless. */
const NEGLIGIBLE_SAG = 1 / 12;
/** The steps in which a new vertex may be taken from a chord to its curve. */
const MOST_STEPS = 24;

export interface Goals {
  order: 1 | 2 | 3;
  /** The angle that refinement aims for, and the one that it gives up at. */
  minAngle: number;
  /** Edges around a full turn, if that is asked for. */
  curvature: number | undefined;
  sizeAt: SizeField;
  /** No shorter edge is made for the sake of an angle. */
  shortestEdge: number;
  maxElements: number;
}

export class Editor {
  /** For a vertex that slides: its parameter on its chain. */
  readonly places: number[];
  private readonly mostSag: number;

  constructor(
    readonly mesh: Triangulation,
    readonly chains: Chain[],
    readonly goals: Goals,
    places?: number[],
  ) {
    this.places = places ?? new Array<number>(mesh.vertexCount).fill(NaN);
    if (!places)
      for (const { vertices, steps } of chains) vertices.forEach((vertex, i) => (this.places[vertex] = steps[i]));
    this.mostSag = Math.tan(MOST_TURN[goals.order === 1 ? 0 : 1] / 4) / 2;
  }

  /** A copy to try something on. */
  withGoals(changes: Partial<Goals>): Editor {
    return new Editor(this.mesh.clone(), this.chains, { ...this.goals, ...changes }, [...this.places]);
  }

  addVertex(x: number, y: number, place: number = NaN): number {
    const vertex = this.mesh.addVertex(x, y);
    this.places[vertex] = place;
    return vertex;
  }

  chainOf(edge: number): Chain {
    return this.chains[this.mesh.marks[edge] >> 1];
  }

  /** The half of a border that runs the way of its chain. */
  forward(edge: number): number {
    return this.mesh.marks[edge] & 1 ? this.mesh.twins[edge] : edge;
  }

  /** Each border once, running the way of its chain. */
  borders(): number[] {
    return this.mesh.borders().filter((edge) => (this.mesh.marks[edge] & 1) === 0);
  }

  /** The parameter at the far end of a border. */
  placeAhead(edge: number): number {
    const vertex = this.mesh.target(edge);
    if (!this.mesh.pinned[vertex]) return this.places[vertex];
    return this.mesh.marks[edge] & 1 ? 0 : this.chainOf(edge).length;
  }

  placeBehind(edge: number): number {
    return this.placeAhead(this.mesh.twins[edge]);
  }

  /** The two borders at a vertex that slides: back along its chain, and forth. Nothing for a free vertex. */
  chainEdgesAt(vertex: number): [back: number, forth: number] | undefined {
    const { mesh } = this;
    const first = mesh.borderAfter(mesh.leaving[vertex]);
    if (first === NONE) return undefined;
    return mesh.marks[first] & 1 ? [first, mesh.borderAfter(first)] : [mesh.borderAfter(first), first];
  }

  private isFree(vertex: number): boolean {
    return vertex >= BOX_CORNERS && !this.mesh.pinned[vertex] && !this.chainEdgesAt(vertex);
  }

  /** Whether one edge from a to b can stand for a stretch of a chain. */
  fits(chain: Chain, from: number, to: number, ax: number, ay: number, bx: number, by: number): boolean {
    const { order, curvature } = this.goals;
    const { error, sag, crowding } = chain.measureChord(from, to, ax, ay, bx, by);
    const length = norm(bx - ax, by - ay);
    if (crowding > MOST_CROWDING || sag > Math.max(this.mostSag * length, NEGLIGIBLE_SAG * chain.tolerance))
      return false;
    if (curvature && length > 2 * chain.tolerance && sag > (1.1 * length * Math.tan(Math.PI / curvature / 2)) / 2)
      return false;
    if (error <= chain.tolerance || order === 1) return error <= chain.tolerance;
    const [xs, ys] = chain.nodesBetween(from, to, order);
    return chain.curveError(from, to, [ax, ...xs, bx], [ay, ...ys, by]) <= chain.tolerance;
  }

  fitsBetween(chain: Chain, from: number, to: number, a: number, b: number): boolean {
    const { xy } = this.mesh;
    return this.fits(chain, from, to, xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]);
  }

  /** The length asked for around the middle of two vertices. */
  sizeBetween(a: number, b: number, label: number = OUTSIDE): number {
    const { xy } = this.mesh;
    return this.goals.sizeAt((xy[2 * a] + xy[2 * b]) / 2, (xy[2 * a + 1] + xy[2 * b + 1]) / 2, label);
  }

  /** Splits a border at a share of its way, on the curve or as near it as the triangles around allow. */
  splitBorder(edge: number, share: number = 0.5): boolean {
    const { mesh } = this;
    // An edge with an end that could not reach the curve would be split for ever.
    if (Math.abs(this.placeAhead(edge) - this.placeBehind(edge)) < mesh.length(edge) / 2) return false;
    const place = (1 - share) * this.placeBehind(edge) + share * this.placeAhead(edge);
    const { x, y } = this.chainOf(edge).moveTo(place);
    const [a, b] = [mesh.origins[edge], mesh.target(edge)];
    const [chordX, chordY] = [0, 1].map((k) => mesh.xy[2 * a + k] + share * (mesh.xy[2 * b + k] - mesh.xy[2 * a + k]));
    const vertex = this.addVertex(x, y, place);
    if (mesh.split(edge, vertex)) return true;
    mesh.xy.set([chordX, chordY], 2 * vertex);
    if (!mesh.split(edge, vertex)) return false;
    // Each step is followed by flips, which may clear the way for the next. Free vertices in the way are removed.
    for (let step = 0; step < MOST_STEPS && !mesh.move(vertex, x, y); step++) {
      const blocking = mesh
        .spokes(vertex)
        .filter((spoke) => sideOf(mesh.xy, mesh.target(spoke), mesh.apex(spoke), x, y) <= 0);
      const free = blocking
        .flatMap((spoke) => [mesh.target(spoke), mesh.apex(spoke)])
        .find((other) => this.isFree(other));
      if (free !== undefined && mesh.remove(free)) continue;
      const [fromX, fromY] = mesh.xy.subarray(2 * vertex, 2 * vertex + 2);
      [0.5, 0.25, 0.1].some((part) => mesh.move(vertex, fromX + part * (x - fromX), fromY + part * (y - fromY)));
    }
    return true;
  }
}

// Pairs the triangles of a finished mesh into quadrilaterals, the squarest first.
import { orient2d } from 'robust-predicates';
import { nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import type { TriangleMesh } from '../../base/drawing.js';
import { figure } from '../../base/figures.js';
import { meanOf } from '../../base/points.js';
import { measureTriangles } from '../../measure/triangle-quality.js';
import { TriangleSides } from '../../mesh/triangle-edges.js';
import type { PlanarResult } from './report.js';

/** The least sine at a corner of a pair, and that of the pairs which are made first, and alone if they cover enough. */
const LEAST_SINE = 0.3;
const GOOD_SINE = 0.72;
/** The share of the area that is to be quadrilaterals. */
const LEAST_SHARE = 0.9;
/** How many pairs may be made anew so that two more triangles get a partner. */
const LONGEST_PATH = 8;
const SMOOTHING_ROUNDS = 4;
/** As a sine: smoothing makes no triangle sharper than this, or than it was. */
const SOUND_TRIANGLE = 0.6;

interface Element {
  loop: number[];
  region: number;
}

/** `points` are the places, in the mesh's units, of the vertices that must stay. */
export function withQuadrilaterals({ report, ...mesh }: PlanarResult, points: number[][]): PlanarResult {
  const hasLayers = report.boundaryLayers !== undefined;
  const { quadrilaterals: layers = new Uint32Array(0), regions } = mesh;
  const inLayers = Array.from(regions.ids.subarray(mesh.triangles.length / 3), (region, i) => ({
    loop: [...layers.subarray(4 * i, 4 * i + 4)],
    region,
  }));
  const pairing = new Pairing(mesh);
  const shareOf = (all: Element[], p: Float64Array): number => areaOf(all.filter(isQuadrilateral), p) / areaOf(all, p);
  let elements: Element[] = [];
  for (const least of [GOOD_SINE, LEAST_SINE]) {
    pairing.pair(least);
    elements = [...pairing.elements(), ...inLayers];
    if (shareOf(elements, mesh.positions) >= (1 + LEAST_SHARE) / 2) break;
  }
  // Cutting every element would cut the layers too.
  if (!hasLayers) {
    smooth(mesh, elements, verticesAt(mesh, points));
    if (shareOf(elements, mesh.positions) < LEAST_SHARE) ({ mesh, elements } = quartered(mesh, elements));
  }
  const { positions } = mesh;
  const [triangles, quadrilaterals] = [
    elements.filter((each) => !isQuadrilateral(each)),
    elements.filter(isQuadrilateral),
  ];
  const result: TriangleMesh = {
    ...mesh,
    triangles: Uint32Array.from(triangles.flatMap(({ loop }) => loop)),
    quadrilaterals: Uint32Array.from(quadrilaterals.flatMap(({ loop }) => loop)),
    regions: { ...regions, ids: Uint32Array.from([...triangles, ...quadrilaterals], ({ region }) => region) },
  };
  const share = shareOf(elements, positions);
  const message = `only ${figure(100 * share, 3)}% of the area is quadrilaterals; a shorter --edge-length gives more`;
  return {
    ...result,
    report: {
      ...report,
      vertices: positions.length / 3,
      triangles: triangles.length,
      quadrilaterals: quadrilaterals.length,
      quadrilateralShare: share,
      scaledJacobian: quadrilaterals.reduce((least, { loop }) => Math.min(least, leastSine(positions, loop)), 1),
      quality: hasLayers ? report.quality : measureTriangles(result).quality,
      warnings: [...report.warnings, ...(share < LEAST_SHARE ? [{ code: 'quality-missed', message } as const] : [])],
    },
  };
}

function verticesAt({ positions: p }: TriangleMesh, points: number[][]): number[] {
  const keys = new Set(points.map((point) => point.join()));
  return [...Array(p.length / 3).keys()].filter((vertex) => keys.has(`${p[3 * vertex]},${p[3 * vertex + 1]}`));
}

function isQuadrilateral({ loop }: Element): boolean {
  return loop.length === 4;
}

/** Twice the area of abc. Its sign is exact. */
function spanOf(p: Float64Array, a: number, b: number, c: number): number {
  return -orient2d(p[3 * a], p[3 * a + 1], p[3 * b], p[3 * b + 1], p[3 * c], p[3 * c + 1]);
}

function areaOf(elements: Element[], p: Float64Array): number {
  return elements.reduce((sum, { loop: [a, b, c, d = c] }) => sum + (spanOf(p, a, b, c) + spanOf(p, a, c, d)) / 2, 0);
}

/** Over the corners of a loop. It is positive only if the loop is convex. */
function leastSine(p: Float64Array, loop: number[]): number {
  return loop.reduce((least, corner, k) => {
    const [ahead, behind] = [loop[(k + 1) % loop.length], loop.at(k - 1)!];
    const lengths = Math.sqrt(squaredDistance(p, corner, ahead)) * Math.sqrt(squaredDistance(p, corner, behind));
    return Math.min(least, spanOf(p, corner, ahead, behind) / lengths);
  }, 1);
}

class Pairing {
  /** By side: the same edge from beyond, and the least sine of the quadrilateral across it; 0 where there can be none. */
  private readonly twins: Int32Array;
  private readonly sines: Float64Array;
  /** By triangle: the side across which its partner lies, or -1. */
  private readonly joints: Int32Array;

  constructor(private readonly mesh: TriangleMesh) {
    const { triangles, boundary, positions } = mesh;
    const sides = new TriangleSides(triangles);
    const twins = (this.twins = Int32Array.from(triangles, (_, side) => sides.twinOf(side)));
    for (let at = 0; at < boundary.length; at += 2) {
      const side = sides.between(boundary[at], boundary[at + 1]);
      if (side >= 0 && twins[side] >= 0) twins[side] = twins[twins[side]] = -1;
    }
    this.sines = Float64Array.from(twins, (twin, side) => (twin < 0 ? 0 : leastSine(positions, this.loopAcross(side))));
    this.joints = new Int32Array(triangles.length / 3).fill(-1);
  }

  /** Makes more pairs, none with a sine under `least`. */
  pair(least: number): void {
    const { sines, twins, joints } = this;
    const sides = [...sines.keys()].filter((side) => sines[side] >= least && side < twins[side]);
    for (const side of sides.sort((a, b) => sines[b] - sines[a]))
      if (joints[triangleOf(side)] < 0 && joints[triangleOf(twins[side])] < 0) this.join(side);
    for (let triangle = 0; triangle < joints.length; triangle++)
      for (let length = 1; joints[triangle] < 0 && length <= LONGEST_PATH; length++)
        this.augment(triangle, [triangle], length, least);
  }

  elements(): Element[] {
    const { triangles, regions } = this.mesh;
    return [...this.joints].flatMap((side, t) => {
      if (side >= 0 && side > this.twins[side]) return [];
      return {
        loop: side < 0 ? [...triangles.subarray(3 * t, 3 * t + 3)] : this.loopAcross(side),
        region: regions.ids[t],
      };
    });
  }

  private loopAcross(side: number): number[] {
    return [side, previousCorner(this.twins[side]), nextCorner(side), previousCorner(side)].map(
      (corner) => this.mesh.triangles[corner],
    );
  }

  private join(side: number): void {
    this.joints[triangleOf(side)] = side;
    this.joints[triangleOf(this.twins[side])] = this.twins[side];
  }

  /** Finds a triangle a partner. It may take another's, if that one then finds a new one in turn, up to `left` times. */
  private augment(triangle: number, path: number[], left: number, least: number): boolean {
    const { sines, twins, joints } = this;
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      const other = triangleOf(twins[side]);
      if (sines[side] < least || path.includes(other)) continue;
      const former = joints[other] < 0 ? -1 : triangleOf(twins[joints[other]]);
      if (former >= 0 && !(left > 0 && this.augment(former, [...path, other, former], left - 1, least))) continue;
      this.join(side);
      return true;
    }
    return false;
  }
}

/** Moves each inner vertex to the middle of its neighbours, where that leaves its worst element better. */
function smooth({ positions: p, boundary }: TriangleMesh, elements: Element[], pinned: number[]): void {
  const stars = Array.from({ length: p.length / 3 }, (): number[][] => []);
  for (const { loop } of elements) for (const vertex of loop) stars[vertex].push(loop);
  for (const vertex of [...boundary, ...pinned]) stars[vertex] = [];
  const worstOf = (star: number[][]): number => Math.min(...star.map((loop) => leastSine(p, loop)));
  for (let round = 0; round < SMOOTHING_ROUNDS; round++)
    stars.forEach((star, vertex) => {
      const before = worstOf(star);
      if (before > 0.99) return;
      const triangles = star.filter((loop) => loop.length === 3);
      const sharpest = worstOf(triangles);
      const from = p.slice(3 * vertex, 3 * vertex + 3);
      p.set(
        meanOf(
          p,
          star.map((loop) => loop[(loop.indexOf(vertex) + 1) % loop.length]),
        ),
        3 * vertex,
      );
      if (!(worstOf(star) > before) || worstOf(triangles) < Math.min(sharpest, SOUND_TRIANGLE)) p.set(from, 3 * vertex);
    });
}

/** Cuts every element into a quadrilateral at each corner, from the middles of its edges to its own. */
function quartered(mesh: TriangleMesh, elements: Element[]): { mesh: TriangleMesh; elements: Element[] } {
  const positions = [...mesh.positions];
  const middles = new IndexTable();
  const add = (vertices: number[]): number => positions.push(...meanOf(mesh.positions, vertices)) / 3 - 1;
  const middleOf = (a: number, b: number): number => {
    const middle = middles.claimUnordered(0, a, b, positions.length / 3);
    return middle < positions.length / 3 ? middle : add([a, b]);
  };
  const quarters = elements.flatMap(({ loop, region }) => {
    const centre = add(loop);
    return loop.map((corner, k) => ({
      loop: [corner, middleOf(corner, loop[(k + 1) % loop.length]), centre, middleOf(corner, loop.at(k - 1)!)],
      region,
    }));
  });
  const { boundary: ends, tags } = mesh;
  const boundary = [...tags.ids].flatMap((_, edge) => {
    const middle = middleOf(ends[2 * edge], ends[2 * edge + 1]);
    return [ends[2 * edge], middle, middle, ends[2 * edge + 1]];
  });
  const ids = Uint32Array.from([...tags.ids].flatMap((id) => [id, id]));
  return {
    mesh: {
      ...mesh,
      positions: Float64Array.from(positions),
      boundary: Uint32Array.from(boundary),
      tags: { ...tags, ids },
    },
    elements: quarters,
  };
}

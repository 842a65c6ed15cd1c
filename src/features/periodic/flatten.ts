// Finds the sides of a cell on its first mesh, and makes them exactly flat.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { triangleCentre } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { figure } from '../../base/figures.js';
import { oneLabel } from '../../base/labels.js';
import { between } from '../../base/points.js';
import { tetOf } from '../../mesh/faces.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { type Input, originOf } from '../../stages/prepare/prepare.js';
import { Boundary } from '../tags/boundary.js';
import type { FacetedInput } from '../tags/faceted-input.js';
import { extentOf } from '../tags/match.js';
import { type Period, type Side, imageOn, sidesOf } from './sides.js';
import { type Surgery, stuck } from './surgery.js';

/** Vertices that are off their side come nearer in so many rounds. */
const MOST_ROUNDS = 40;
/** After so many, the faces beside them are refined and the moves forced. */
const PATIENCE = 8;

/** The sides that each of some vertices belongs on. */
export type Belonging = Map<number, Side[]>;

/** The sides are what `x=min`, `x=max` and so on select. */
export function findSides(
  mesh: TetMesh,
  axes: number[],
  faceted: FacetedInput,
  input: Input,
  scale: number,
): { periods: Period[]; belonging: Belonging } {
  const slots = [...Array(4 * mesh.tetCount).keys()].filter((slot) => mesh.regions[tetOf(slot)] > OUTSIDE);
  const outer = slots.filter((slot) => mesh.regionBeyond(slot) === OUTSIDE);
  const solid = {
    positions: mesh.positions,
    tetrahedra: Uint32Array.from(slots, (slot) => mesh.corners[slot]),
    boundary: Uint32Array.from(outer.flatMap((slot) => [0, 1, 2].map((k) => mesh.faceVertex(slot, k)))),
    regions: oneLabel(0, ''),
    tags: oneLabel(outer.length, ''),
  };
  const under = Int32Array.from(outer, (slot) => faceted.facetOf[originOf(input, mesh.sources[slot])] ?? -1);
  const boundary = new Boundary(solid, 1, faceted.facets.tolerances, {
    facets: faceted.facets,
    patchOf: faceted.origins,
    under,
  });
  const belonging: Belonging = new Map();
  const periods = axes.map((axis) => {
    const faces = (['min', 'max'] as const).map((level) => {
      const isTaken = boundary.select({ kind: 'plane', axis, level });
      if (isTaken.includes(1)) return [...isTaken.keys()].filter((face) => isTaken[face]);
      const [letter, end] = ['xyz'[axis], figure(extentOf(boundary.facets, axis)[level] / scale, 7)];
      throw new TetsmithError(
        'bad-input',
        `the solid cannot be periodic in ${letter}: it has no flat face where it ends, at ${letter}=${end}`,
      );
    });
    // The levels are the input's: those of the facets under a side or, over a hole, where the input ends.
    const [low, high] = faces.map((list, i) => {
      const drawn = list
        .filter((face) => under[face] >= 0)
        .flatMap((face) => faceted.facets.levelsOf(under[face], axis));
      if (drawn.length > 0) return Float64Array.from(drawn).sort()[drawn.length >> 1];
      const [found, end] = [
        boundary.facets.centreOf(list[0], axis),
        extentOf(faceted.facets, axis)[i === 0 ? 'min' : 'max'],
      ];
      return Math.abs(found - end) <= faceted.facets.tolerances.epsilon ? end : found;
    });
    const cornersOf = (face: number): number[] => [...solid.boundary.subarray(3 * face, 3 * face + 3)];
    const alongAxis = mesh.positions.map((x, i) => (i % 3 === axis ? 0 : x));
    sidesOf({ axis, low, high }).forEach((side, i) => {
      // A dent shallower than epsilon is flattened, unless it is the cap of a pore that opens on the opposite side.
      const opposite = new TriangleTree(alongAxis, faces[1 - i].flatMap(cornersOf));
      const isFlattened = (face: number): boolean => {
        const { slack } = faceted.facets;
        const levels = under[face] < 0 ? [] : faceted.facets.levelsOf(under[face], axis);
        if (!input.isClosed || levels.every((level) => Math.abs(level - side.level) <= 2 * slack)) return true;
        const [a, b, c] = cornersOf(face);
        const centre = new Float64Array(3);
        triangleCentre(alongAxis, a, b, c, centre);
        return opposite.nearest(centre, -1, slack) >= 0;
      };
      for (const vertex of new Set(faces[i].filter(isFlattened).flatMap(cornersOf)))
        belonging.set(vertex, [...(belonging.get(vertex) ?? []), side]);
    });
    return { axis, low, high };
  });
  return { periods, belonging };
}

/** The vertices of the surface that, with all their neighbours there, are within a distance of one side. */
export function nearSides(surgery: Surgery, reach: number): Belonging {
  const { mesh, sides } = surgery;
  const belonging: Belonging = new Map();
  for (const side of sides) {
    const isNear = (vertex: number): boolean => Math.abs(mesh.positions[3 * vertex + side.axis] - side.level) <= reach;
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      const wings = mesh.anchors[vertex] >= 0 && isNear(vertex) ? surgery.wings(vertex) : [];
      if (wings.length > 0 && wings.every(([b, c]) => isNear(b) && isNear(c))) belonging.set(vertex, [side]);
    }
  }
  return belonging;
}

/** The faces over a hole bulge, and a small feature may have given way. Such vertices go back step by step. */
export function* flatten(surgery: Surgery, belonging: Belonging): Generator<void> {
  let left = [...belonging];
  for (let round = 0; left.length > 0; round++) {
    if (round === MOST_ROUNDS) throw stuck();
    left = left.filter(([vertex, sides]) => {
      const from = surgery.point(vertex);
      const to = sides.reduce((point, side) => imageOn(side, point), from);
      if (round < PATIENCE ? surgery.move(vertex, to, true) : surgery.force(vertex, to)) return false;
      [0.5, 0.2].some((share) => surgery.move(vertex, between(from, to, share), true));
      surgery.tidyInside(vertex);
      if (round % PATIENCE === PATIENCE - 1) surgery.refineWallsAt(vertex, (other) => belonging.has(other));
      return true;
    });
    yield;
  }
}

import { copyPoint, dot, interpolate, squaredDistance, triangleCentre } from '../../../kernel/vectors.js';
import type { Plan } from './plan.js';
import type { Survey } from './survey.js';
import type { WallPiece } from '../../mesh/wall-sizes.js';
import { SlabProbe } from '../../stages/prepare/slab-shape.js';

/** Two faces bound a wall if their normals have a smaller cosine than this; any less opposed, and they are a wedge. */
const OPPOSED = -0.8;
/** A triangle is measured in pieces no longer than this share of the edge length, or this many thicknesses if more. */
const FINEST_PIECE = 0.25;
const THICKNESSES_A_PIECE = 2;
/** How many faces that are buried in the solid a ray may pass. */
const MOST_BURIED = 8;
/** Edges get up to about this many times their length, and one fewer than the layers must not reach across. */
const STRETCH = 1.4;
const TRIANGLES_A_TURN = 2048;

/**
 * Asks for at least `layers` elements across every wall, whose thickness is found by rays from the surface inward. With
 * `mayFlatten`, plates are handed back to be filled with flat elements; elsewhere the elements are small all ways.
 */
export function* planLayers(
  plan: Plan,
  survey: Survey,
  layers: number,
  epsilon: number,
  mayFlatten: boolean,
): Generator<void, WallPiece[]> {
  const plates: WallPiece[] = [];
  const slabs = new SlabProbe(survey.tree, epsilon);
  const count = Math.max(layers, STRETCH * (layers - 1));
  const { coordinates } = survey.tree;
  const gauge = new ThicknessGauge(survey, count * plan.largest, epsilon / 8);
  const { normal } = gauge;
  const point = new Float64Array(3);
  for (let t = 0; t < survey.tree.count; t++) {
    const pieces = [coordinates.slice(9 * t, 9 * t + 9)];
    for (let piece = pieces.pop(); piece; piece = pieces.pop()) {
      triangleCentre(piece, 0, 1, 2, point);
      const sides = [0, 1, 2].map((k) => squaredDistance(piece, k, (k + 1) % 3));
      const longest = Math.max(...sides);
      if (!survey.isNearBox(point, Math.sqrt(longest))) continue;
      const thickness = gauge.thicknessAt(point, t);
      const enough = Math.min(
        plan.edgeLength,
        Math.max(FINEST_PIECE * plan.edgeLength, THICKNESSES_A_PIECE * thickness),
      );
      if (longest > enough * enough) {
        const side = sides.indexOf(longest);
        interpolate(piece, side, (side + 1) % 3, 0.5, point);
        const halves = [piece, piece.slice()];
        halves.forEach((half, i) => copyPoint(point, 0, half, (side + i) % 3));
        pieces.push(...halves);
      } else if (thickness < Infinity) {
        // The piece, moved to the middle of the wall and grown to both its faces.
        const middle = piece.map((x, i) => x - (normal[i % 3] * thickness) / 2);
        triangleCentre(middle, 0, 1, 2, point);
        const side = sides.indexOf(longest);
        const along = point.map((_, k) => piece[3 * ((side + 1) % 3) + k] - piece[3 * side + k]);
        if (mayFlatten && slabs.shapeAt(point, normal, along, thickness) === 'plate')
          plates.push({ corners: middle, thickness, isRod: false, solidSides: 0, chord: Infinity });
        else plan.demands.add(middle, 0, Math.max(thickness / count, epsilon), plan.grading, thickness / 2);
      }
    }
    if (t % TRIANGLES_A_TURN === 0) yield;
  }
  return plates;
}

class ThicknessGauge {
  /** After `thicknessAt`: the outward normal there. */
  readonly normal: Float64Array = new Float64Array(3);
  private readonly inward: Float64Array = new Float64Array(3);
  private readonly facing: Float64Array = new Float64Array(3);
  private readonly probe: Float64Array = new Float64Array(3);

  /** Faces less than `step` apart count as one. */
  constructor(
    private readonly survey: Survey,
    private readonly reach: number,
    private readonly step: number,
  ) {}

  /** The thickness of the wall under a point of a triangle; infinite if there is none within reach. */
  thicknessAt(point: Float64Array, triangle: number): number {
    const { survey, normal, inward, facing, step } = this;
    survey.normalOf(triangle, normal);
    for (let k = 0; k < 3; k++) inward[k] = -normal[k];
    for (let depth = 0, passed = 0; passed < MOST_BURIED; passed++) {
      const hit = survey.tree.cast(this.at(point, depth + step), inward, this.reach - depth, triangle);
      if (hit < 0) break;
      depth += step + survey.tree.distance;
      survey.normalOf(hit, facing);
      // Which faces of a composite survive is not known yet, so each counts, whichever way it looks.
      if (survey.isComposite) return -Math.abs(dot(normal, facing)) < OPPOSED ? depth : Infinity;
      if (survey.isInside(this.at(point, depth + step))) continue;
      return dot(normal, facing) < OPPOSED && !survey.isInside(this.at(point, -step)) ? depth : Infinity;
    }
    return Infinity;
  }

  private at(point: Float64Array, depth: number): Float64Array {
    for (let k = 0; k < 3; k++) this.probe[k] = point[k] + depth * this.inward[k];
    return this.probe;
  }
}

import type { Point } from '../base/types.js';
import { type Metric, mapElement } from '../mesh/metric.js';
import { OUTSIDE, type TetMesh } from '../mesh/tet-mesh.js';
import { ENERGY, SHAPE_SIZE, elementCentre, measureShape } from './quality.js';

/** An element counts as stretched only if, measured as it is, it misses the usual goals for its angles or its energy. */
const USUAL_ANGLE = 20;
const USUAL_ENERGY = 7.3;
const IMAGE = [0, 1, 2, 3];

/** The worst elements, by the measures that quality targets are set for. */
export interface JudgedQuality {
  dihedral: { min: number; worstAt: Point };
  energy: { max: number; worstAt: Point };
}

export interface StretchedQuality {
  elements: number;
  factor: number;
  /** With each element measured in the metric, and the places divided by a scale. */
  inUnits(scale: number): JudgedQuality;
}

export function measureStretched(mesh: TetMesh, metric: Metric | undefined): StretchedQuality | undefined {
  if (!metric) return undefined;
  const { positions: p, corners: c, regions } = mesh;
  const [map, image, shape] = [6, 12, SHAPE_SIZE].map((length) => new Float64Array(length));
  const leastAngle = (): number => Math.min(shape[0], shape[1], shape[2], shape[3], shape[4], shape[5]);
  const largestAngle = (): number => Math.max(shape[0], shape[1], shape[2], shape[3], shape[4], shape[5]);
  let [elements, factor, min, flattest, max, costliest] = [0, 1, Infinity, 0, 0, 0];
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (regions[tet] <= OUTSIDE) continue;
    measureShape(p, c, tet, shape);
    const isRegular = Math.min(leastAngle(), 180 - largestAngle()) >= USUAL_ANGLE && shape[ENERGY] <= USUAL_ENERGY;
    if (metric.mapOf(c[4 * tet], c[4 * tet + 1], c[4 * tet + 2], c[4 * tet + 3], map)) {
      mapElement(map, p, c[4 * tet], c[4 * tet + 1], c[4 * tet + 2], c[4 * tet + 3], image);
      measureShape(image, IMAGE, 0, shape);
      // A map that stretches along one axis has the trace 2 + f.
      const along = map[0] + map[3] + map[5] - 2;
      if (!isRegular) [elements, factor] = [elements + 1, Math.max(factor, along, 1 / along)];
    }
    if (leastAngle() < min) [min, flattest] = [leastAngle(), tet];
    if (shape[ENERGY] > max) [max, costliest] = [shape[ENERGY], tet];
  }
  const [dihedralAt, energyAt] = [flattest, costliest].map((tet) => elementCentre(p, c, tet));
  return {
    elements,
    factor,
    inUnits: (scale) => ({
      dihedral: { min, worstAt: dihedralAt.map((x) => x / scale) as Point },
      energy: { max, worstAt: energyAt.map((x) => x / scale) as Point },
    }),
  };
}

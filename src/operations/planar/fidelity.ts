// How far any mesh of the plane is from a drawing. Unlike the bound in a report, this samples.
import RBush from 'rbush';
import { type Drawing, type TriangleMesh, orderOf } from '../../base/drawing.js';
import { bezierThrough } from '../../measure/curved-triangle.js';
import { centreOfTriangle } from '../../measure/triangle-quality.js';
import { TriangleSides } from '../../mesh/triangle-edges.js';
import { pick } from '../../options/definition.js';
import type { PlanarOptions } from '../../options/planar-options.js';
import { Bezier } from './bezier.js';
import { type Box, boxAround, distanceToSegment, norm } from './geometry.js';
import { sceneOf } from './scene.js';
import { triangulate } from './triangulate.js';

/** Samples are this share of epsilon apart, but no edge has more than `MOST_SAMPLES`. */
const SPACING = 0.5;
const MOST_SAMPLES = 64;

export interface DrawingFidelity {
  epsilon: number;
  boundaryToInput: number;
  inputToSolid: number;
  /** The worst place, where there is one beyond epsilon: of the boundary, of what is left out, and of what is added. */
  strayAt?: number[];
  lostAt?: number[];
  extraAt?: number[];
}

/** What the drawing encloses is taken from a mesh of it with `triangulate`. */
export async function measureDrawingFidelity(
  mesh: TriangleMesh,
  drawing: Drawing,
  given: PlanarOptions,
): Promise<DrawingFidelity> {
  const options = pick(given, ['epsilon', 'inside', 'padding', 'scale']);
  const reference = await triangulate(drawing, options);
  const { epsilon } = reference.report;
  const { segments, toResult, flatness } = sceneOf(drawing, options);
  const curves = new Lines(
    segments.map(({ ax, ay, bx, by }) => [ax, ay, bx, by].map((x) => x * toResult)),
    epsilon,
  );
  const [own, drawn] = [mesh, reference].map((each) => new Lines(outlineOf(each, flatness * toResult), epsilon));
  const samples = own.lines.flatMap(([ax, ay, bx, by]) => {
    const count = Math.min(Math.ceil(norm(bx - ax, by - ay) / (SPACING * epsilon)), MOST_SAMPLES);
    return Array.from({ length: count }, (_, i) => [ax + ((bx - ax) * i) / count, ay + ((by - ay) * i) / count]);
  });
  const stray = farthest(samples, (x, y) => curves.distanceTo(x, y));
  const lost = farthest(pointsOf(reference), (x, y) => own.distanceToInside(x, y));
  const extra = farthest(pointsOf(mesh), (x, y) => drawn.distanceToInside(x, y));
  // The polylines that stand for both sides have errors of their own.
  const limit = epsilon + 2 * flatness * toResult;
  return {
    epsilon,
    boundaryToInput: stray.distance,
    inputToSolid: lost.distance,
    strayAt: stray.distance > limit ? stray.at : undefined,
    lostAt: lost.distance > limit ? lost.at : undefined,
    extraAt: extra.distance > limit + epsilon ? extra.at : undefined,
  };
}

function farthest(
  points: number[][],
  distanceOf: (x: number, y: number) => number,
): { distance: number; at?: number[] } {
  let worst: ReturnType<typeof farthest> = { distance: 0 };
  for (const [x, y] of points) {
    const distance = distanceOf(x, y);
    if (distance > worst.distance) worst = { distance, at: [x, y] };
  }
  return worst;
}

/** The vertices of the boundary, and the centres of the triangles. */
function pointsOf(mesh: TriangleMesh): number[][] {
  const corners = Array.from(new Set(mesh.boundary), (vertex) => [
    ...mesh.positions.subarray(3 * vertex, 3 * vertex + 2),
  ]);
  return [...corners, ...Array.from(mesh.regions.ids, (_, triangle) => centreOfTriangle(mesh, triangle))];
}

/** The outer edges as segments. */
function outlineOf(mesh: TriangleMesh, tolerance: number): number[][] {
  const { positions, boundary, midNodes } = mesh;
  const sides = new TriangleSides(mesh.triangles);
  const between = orderOf(mesh) - 1;
  const lines: number[][] = [];
  for (let edge = 0; 2 * edge < boundary.length; edge++) {
    const [a, b] = boundary.subarray(2 * edge, 2 * edge + 2);
    if (sides.from(b, a) >= 0) continue;
    const nodes = [a, ...(midNodes?.boundary.subarray(between * edge, between * (edge + 1)) ?? []), b];
    const [xs, ys] = [0, 1].map((k) => bezierThrough(nodes.map((vertex) => positions[3 * vertex + k])));
    let from: number[] = [];
    new Bezier(xs.flatMap((x, i) => [x, ys[i]])).flatten(tolerance, (x, y, t) => {
      if (t > 0) lines.push([...from, x, y]);
      from = [x, y];
    });
  }
  return lines;
}

class Lines {
  private readonly tree: RBush<Box>;

  /** A search starts within `reach`. */
  constructor(
    readonly lines: number[][],
    private readonly reach: number,
  ) {
    this.tree = new RBush<Box>().load(lines.map(([ax, ay, bx, by], i) => boxAround(ax, ay, bx, by, 0, i)));
  }

  distanceTo(x: number, y: number): number {
    for (let reach = this.reach; reach < Infinity; reach *= 4) {
      let nearest = Infinity;
      for (const { item } of this.tree.search(boxAround(x, y, x, y, reach))) {
        const [ax, ay, bx, by] = this.lines[item];
        nearest = Math.min(nearest, distanceToSegment(x, y, ax, ay, bx, by));
      }
      if (nearest <= reach) return nearest;
    }
    return Infinity;
  }

  /** For closed outlines. */
  distanceToInside(x: number, y: number): number {
    const crossings = this.tree.search(boxAround(x, y, Infinity, y)).filter(({ item }) => {
      const [ax, ay, bx, by] = this.lines[item];
      return ay > y !== by > y && ax + ((bx - ax) * (y - ay)) / (by - ay) > x;
    });
    return crossings.length % 2 === 1 ? 0 : this.distanceTo(x, y);
  }
}

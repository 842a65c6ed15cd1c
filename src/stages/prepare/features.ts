import { CORNER, CREASE, Creases } from '../../../envelope/creases.js';
import { CoverageSamples } from '../../../envelope/coverage-samples.js';
import { IntList, grown } from '../../../kernel/arrays.js';
import { leadsRing, mateOf, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { copyPoint, interpolate, squaredDistance, triangleArea, turnCosine } from '../../../kernel/vectors.js';

/** A sharp curve shorter than this many epsilons from corner to corner is noise, or detail too fine to keep. */
export const SHORTEST_CREASE = 6;
/** One coverage sample for this many epsilons of edge length times radians of bend. */
const SAMPLE_SPACING = 2.8;
/** Closer on a sharp crease: every 1.5 along a right angle, so that the points between stay within epsilon too. */
const CREASE_SPACING = 2.35;
/** Rows of them follow each rim, so many epsilons from it, and about as far apart. */
const RIM_ROWS = [4, 10, 22, 45];
/** And one for this many radians by which the angles at vertices fall short of a full turn: some on every bump. */
const SAMPLE_DEFICIT = 0.3;
/** With a very small epsilon the spacing widens, so that there are about this many at most. */
const MOST_SAMPLES = 400_000;
/** A vertex whose angles fall short of a full turn by more than this is the tip of a cone. */
const TIP_DEFICIT = Math.PI / 2;

/** An oriented surface, with what its features are found from. */
export interface Outline {
  positions: Float64Array;
  triangles: Int32Array;
  rings: Int32Array;
  /** Neighbours in different patches have a border between them. */
  patchIds: Int32Array;
  /** Epsilon for each triangle. */
  radii: Float32Array;
}

export interface Features {
  creases: Creases;
  /** SMOOTH, CREASE or CORNER for each vertex. */
  featureTypes: Uint8Array;
  coverage: CoverageSamples;
}

/** Finds the creases and corners that turn by more than `angle` radians, and sets the coverage samples. */
export function findFeatures(outline: Outline, angle: number, epsilon: number): Features {
  const { positions, triangles, rings, patchIds } = outline;
  const bends = new Float32Array(triangles.length);
  const candidates = new IntList();
  for (let side = 0; side < triangles.length; side++) {
    if (!leadsRing(rings, side)) continue;
    const mate = mateOf(rings, side);
    const [a, b, c] = [triangles[side], triangles[nextCorner(side)], triangles[previousCorner(side)]];
    bends[side] = mate < 0 ? Math.PI / 2 : Math.acos(turnCosine(positions, a, b, c, triangles[previousCorner(mate)]));
    if (mate < 0 || bends[side] > angle || patchIds[triangleOf(side)] !== patchIds[triangleOf(mate)])
      candidates.push(side);
  }
  const featureTypes = new Uint8Array(positions.length / 3);
  const ends = traceCurves(outline, candidates.view(), angle, featureTypes);
  const segments = new Float64Array(3 * ends.length);
  ends.forEach((vertex, i) => copyPoint(positions, vertex, segments, i));
  const { deficits, tips } = findTips(outline);
  if (angle < Math.PI)
    for (const corner of tips) if (isProminent(outline, corner)) featureTypes[triangles[corner]] = CORNER;
  return {
    creases: new Creases(segments, angle, epsilon),
    featureTypes,
    coverage: placeCoverageSamples(outline, bends, deficits, featureTypes, epsilon),
  };
}

/** Chains the candidate sides into curves, marks the vertices of those worth keeping, and returns their edges' ends. */
function traceCurves(
  { positions, triangles, radii }: Outline,
  sides: Int32Array,
  angle: number,
  featureTypes: Uint8Array,
): Int32Array {
  const valence = new Int32Array(featureTypes.length);
  const incident = new Int32Array(2 * featureTypes.length);
  const endOf = (edge: number, which: number): number => triangles[which === 0 ? sides[edge] : nextCorner(sides[edge])];
  const beyond = (edge: number, vertex: number): number => endOf(edge, 0) + endOf(edge, 1) - vertex;
  for (let edge = 0; edge < sides.length; edge++)
    for (let which = 0; which < 2; which++)
      incident[2 * endOf(edge, which) + (valence[endOf(edge, which)]++ & 1)] = edge;
  const isBreak = (vertex: number): boolean =>
    valence[vertex] !== 2 ||
    cornerAngle(positions, vertex, beyond(incident[2 * vertex], vertex), beyond(incident[2 * vertex + 1], vertex)) <
      Math.PI - angle;

  const traced = new Uint8Array(sides.length);
  const ends = new IntList();
  for (let seed = 0; seed < sides.length; seed++) {
    if (traced[seed]) continue;
    traced[seed] = 1;
    const curve = [seed];
    const stops = [0, 1].map((which) => {
      let vertex = endOf(seed, which);
      for (let edge = seed; !isBreak(vertex); vertex = beyond(edge, vertex)) {
        edge = incident[2 * vertex] + incident[2 * vertex + 1] - edge;
        if (traced[edge]) break;
        traced[edge] = 1;
        curve.push(edge);
      }
      return vertex;
    });
    const length = curve.reduce(
      (sum, edge) => sum + Math.sqrt(squaredDistance(positions, endOf(edge, 0), endOf(edge, 1))),
      0,
    );
    if (length < SHORTEST_CREASE * radii[triangleOf(sides[seed])]) continue;
    for (const edge of curve)
      for (let which = 0; which < 2; which++) {
        ends.push(endOf(edge, which));
        featureTypes[endOf(edge, which)] ||= CREASE;
      }
    for (const stop of stops) if (valence[stop] > 1 && isBreak(stop)) featureTypes[stop] = CORNER;
  }
  return ends.view();
}

/** The angle at a between b and c. */
function cornerAngle(positions: Float64Array, a: number, b: number, c: number): number {
  const ab = squaredDistance(positions, a, b);
  const ac = squaredDistance(positions, a, c);
  return Math.acos(Math.max(-1, Math.min(1, (ab + ac - squaredDistance(positions, b, c)) / (2 * Math.sqrt(ab * ac)))));
}

/** How far the angles at each vertex fall short of a full turn, and one corner at each where the surface is pointed. */
function findTips({ positions, triangles, rings }: Outline): { deficits: Float64Array; tips: Int32Array } {
  const turns = new Float64Array(positions.length / 3);
  const someCorner = new Int32Array(turns.length).fill(-1);
  for (let corner = 0; corner < triangles.length; corner++) {
    const vertex = triangles[corner];
    turns[vertex] += cornerAngle(positions, vertex, triangles[nextCorner(corner)], triangles[previousCorner(corner)]);
    // A straight rim has half a turn around it.
    if (rings[corner] === corner) turns[vertex] += Math.PI;
    someCorner[vertex] = corner;
  }
  const deficits = turns.map((turn) => 2 * Math.PI - turn || 0);
  return {
    deficits,
    tips: someCorner.filter((corner, vertex) => corner >= 0 && deficits[vertex] > 0.99 * TIP_DEFICIT),
  };
}

function isProminent({ positions, triangles, radii }: Outline, corner: number): boolean {
  const reach = SHORTEST_CREASE * radii[triangleOf(corner)];
  return squaredDistance(positions, triangles[corner], triangles[nextCorner(corner)]) > reach * reach;
}

/** Samples go on bumps and corners, and along edges in proportion to how much the surface bends there. */
function placeCoverageSamples(
  outline: Outline,
  bends: Float32Array,
  deficits: Float64Array,
  featureTypes: Uint8Array,
  epsilon: number,
): CoverageSamples {
  const { positions, triangles, rings, radii } = outline;
  let places = new Float64Array(0);
  let reaches = new Float64Array(0);
  let count = 0;
  const point = new Float64Array(3);
  const add = (side: number, along: number, inward: number = 0): void => {
    interpolate(positions, triangles[side], triangles[nextCorner(side)], along, point);
    for (let k = 0; k < 3; k++) point[k] += inward * (positions[3 * triangles[previousCorner(side)] + k] - point[k]);
    if (count === reaches.length) {
      reaches = grown(reaches, count + 1);
      places = grown(places, 3 * reaches.length);
    }
    copyPoint(point, 0, places, count);
    reaches[count++] = radii[triangleOf(side)];
  };
  const pointedness = deficits.map((deficit, vertex) =>
    featureTypes[vertex] === CORNER ? 1 : Math.min(1, Math.max(0, deficit / SAMPLE_DEFICIT)),
  );
  const demand = bends.map((bend, side) => {
    if (bend === 0) return 0;
    const length = Math.sqrt(squaredDistance(positions, triangles[side], triangles[nextCorner(side)]));
    return (
      (bend * length) / ((bend > 1 ? CREASE_SPACING : SAMPLE_SPACING) * Math.sqrt(radii[triangleOf(side)] * epsilon))
    );
  });
  const supply = Math.min(1, MOST_SAMPLES / demand.reduce((sum, count) => sum + (count || 0), 0));
  let due = 0;
  let dueAtVertices = 0;
  for (let side = 0; side < triangles.length; side++) {
    dueAtVertices += pointedness[triangles[side]];
    pointedness[triangles[side]] = 0;
    if (dueAtVertices >= 1) add(side, 0);
    dueAtVertices %= 1;
    due += supply * demand[side];
    const share = Math.floor(due);
    // The offset differs from edge to edge, so that the coverage samples of parallel edges do not all stand abreast.
    for (let i = 0; i < share; i++) add(side, (i + ((side * 0.618034) % 1)) / share);
    due -= share;
    if (rings[side] !== side) continue;
    // A face that closes a hole is not held by the envelope, and may spread over the flat beside the rim.
    const [a, b, c] = [triangles[side], triangles[nextCorner(side)], triangles[previousCorner(side)]];
    const height = (2 * triangleArea(positions, a, b, c)) / Math.sqrt(squaredDistance(positions, a, b));
    for (const depth of RIM_ROWS) {
      const inward = (depth * epsilon) / height;
      const row = Math.floor(((1 - inward) * share) / depth);
      for (let i = 0; i < row; i++) add(side, (i + 0.5) / row, inward);
    }
  }
  return new CoverageSamples(places.subarray(0, 3 * count), reaches.subarray(0, count));
}

import { boundingBox, boxDiagonal, normalise, triangleNormal } from '../../../kernel/vectors.js';
import type { Surface } from '../../base/types.js';
import { groupsOf, oneLabel, UNNAMED_BODY } from '../../base/labels.js';
import type { WriteOptions } from '../outputs.js';
import { Sink } from '../sink.js';
import { spaceRemark } from '../space.js';
import { toFloat32 } from './float32.js';
import { asWord } from './names.js';

/**
 * Twice the area, in model units and as a share of the squared diagonal, under which a facet is a speck. Checkers such as
 * admesh find no direction in one, and expect the zero normal that leaves it to the order of the corners.
 */
const SPECK = 1e-12;
const SPECK_SHARE = 1e-8;

export function write(surface: Surface, options: WriteOptions): Uint8Array[] {
  const sink = new Sink();
  if (options.binary ?? true) writeBinary(sink, surface);
  else writeAscii(sink, surface);
  return sink.finish();
}

function writeBinary(sink: Sink, surface: Surface): void {
  const { triangles } = surface;
  const positions = toFloat32(surface.positions);
  // A header that started with "solid" would pass for ASCII with many readers.
  sink.text(`Binary STL written by tetsmith${spaceRemark(surface.space, '. ')}`.padEnd(80));
  sink.int32(triangles.length / 3);
  const speck = Math.min(SPECK, SPECK_SHARE * boxDiagonal(boundingBox(surface.positions)) ** 2);
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    for (const component of storedNormalOf(positions, triangles, triangle, speck)) sink.float32(component);
    for (let k = 0; k < 3; k++) {
      for (let axis = 0; axis < 3; axis++) sink.float32(positions[3 * triangles[3 * triangle + k] + axis]);
    }
    sink.text('\0\0');
  }
}

/** Each tag or part is a solid of its own, which is how flow solvers take their patches. */
function writeAscii(sink: Sink, surface: Surface): void {
  const { positions, triangles } = surface;
  const labels = surface.tags ?? surface.parts ?? oneLabel(triangles.length / 3, UNNAMED_BODY);
  for (const { name, items } of groupsOf(labels)) {
    const word = asWord(name);
    sink.text(`solid ${word}${spaceRemark(surface.space, ' ')}\n`);
    for (const triangle of items) {
      sink.text(`facet normal ${normalOf(surface, triangle).join(' ')}\n  outer loop\n`);
      for (let k = 0; k < 3; k++) {
        const at = 3 * triangles[3 * triangle + k];
        sink.text(`    vertex ${positions[at]} ${positions[at + 1]} ${positions[at + 2]}\n`);
      }
      sink.text('  endloop\nendfacet\n');
    }
    sink.text(`endsolid ${word}\n`);
  }
}

const edges = new Float64Array(9);

/** The normal as a reader in 32 bits works it out again. For a needle, the rounding of its two edges matters. */
function storedNormalOf(
  positions: ArrayLike<number>,
  triangles: Uint32Array,
  triangle: number,
  speck: number,
): Float64Array {
  for (let corner = 1; corner < 3; corner++)
    for (let k = 0; k < 3; k++) {
      const edge = positions[3 * triangles[3 * triangle + corner] + k] - positions[3 * triangles[3 * triangle] + k];
      edges[3 * corner + k] = Number.isFinite(Math.fround(edge)) ? Math.fround(edge) : edge;
    }
  const normal = new Float64Array(3);
  triangleNormal(edges, 0, 1, 2, normal);
  return normalise(normal) < speck ? normal.fill(0) : normal;
}

function normalOf({ positions, triangles }: Surface, triangle: number): Float64Array {
  const normal = new Float64Array(3);
  triangleNormal(positions, triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2], normal);
  normalise(normal);
  return normal;
}

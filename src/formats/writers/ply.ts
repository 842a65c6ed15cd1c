import { itemOf, materialOf } from '../../base/appearance.js';
import type { Surface } from '../../base/types.js';
import { toByte } from '../colours.js';
import type { OutputFile, WriteOptions } from '../outputs.js';
import { Sink, rowsOf } from '../sink.js';
import { spaceRemark } from '../space.js';
import { Companions, WHITE, short, usedMaterials, vertexColours } from './appearance.js';

const COLOUR = ['red', 'green', 'blue', 'alpha'].map((name) => `property uchar ${name}\n`).join('');

/** Textures are written as MeshLab does: comments name the images, and each face has its coordinates and its image's number. */
export function writeFiles(surface: Surface, name: string, { binary = true }: WriteOptions): OutputFile[] {
  const { positions, triangles, appearance } = surface;
  const companions = new Companions(name);
  const materials = [...usedMaterials(surface).keys()];
  const images = appearance?.uvs ? [...new Set(materials.flatMap(({ textures }) => textures.map_Kd ?? []))] : [];
  const colours = vertexColours(surface);
  const hasFaceColours =
    !!appearance?.faceColours || materials.some(({ colour, textures }) => colour && !textures.map_Kd);
  const isNumbered = images.length > 1 || (images.length > 0 && materials.some(({ textures }) => !textures.map_Kd));

  const sink = new Sink();
  sink.text(
    `ply\nformat ${binary ? 'binary_little_endian' : 'ascii'} 1.0${spaceRemark(surface.space, '\ncomment ')}\n`,
  );
  for (const image of images) sink.text(`comment TextureFile ${companions.image(image)}\n`);
  sink.text(`element vertex ${positions.length / 3}\nproperty double x\nproperty double y\nproperty double z\n`);
  sink.text(`${colours ? COLOUR : ''}element face ${triangles.length / 3}\nproperty list uchar int vertex_indices\n`);
  sink.text(
    `${appearance?.uvs ? 'property list uchar float texcoord\n' : ''}${isNumbered ? 'property int texnumber\n' : ''}`,
  );
  sink.text(`${hasFaceColours ? COLOUR : ''}end_header\n`);

  const rows = rowsOf(sink, binary);
  const byte = (value: number): void => (binary ? sink.uint8(value) : sink.integer(value));
  if (!colours) rows.points(positions);
  for (let vertex = 0; colours && 3 * vertex < positions.length; vertex++) {
    for (let k = 0; k < 3; k++) rows.float64(positions[3 * vertex + k]);
    for (let k = 0; k < 4; k++) byte(toByte(colours[4 * vertex + k]));
    rows.endRow();
  }
  for (let t = 0; 3 * t < triangles.length; t++) {
    byte(3);
    for (let k = 0; k < 3; k++) rows.int32(triangles[3 * t + k]);
    const material = materialOf(appearance, t);
    if (appearance?.uvs) {
      byte(6);
      for (const value of appearance.uvs.subarray(6 * t, 6 * t + 6))
        if (binary) sink.float32(value || 0);
        else sink.real(short(value || 0));
    }
    if (isNumbered) rows.int32(material ? images.indexOf(material.textures.map_Kd) : -1);
    if (hasFaceColours)
      for (const value of itemOf(appearance?.faceColours, 4, t) ?? material?.colour ?? WHITE) byte(toByte(value));
    rows.endRow();
  }
  return [{ name, chunks: sink.finish() }, ...companions.files];
}

import type { Surface } from '../../base/types.js';
import type { WriteOptions } from '../outputs.js';
import { spaceRemark } from '../space.js';
import { writeFaceList } from './face-list.js';

export function write(surface: Surface, { binary = true }: WriteOptions): Uint8Array[] {
  const header = `ply
format ${binary ? 'binary_little_endian' : 'ascii'} 1.0${spaceRemark(surface.space, '\ncomment ')}
element vertex ${surface.positions.length / 3}
property double x
property double y
property double z
element face ${surface.triangles.length / 3}
property list uchar int vertex_indices
end_header
`;
  return writeFaceList(header, surface, binary);
}

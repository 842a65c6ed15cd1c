import { latin1 } from '../bytes.js';
import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import type { Source } from '../source.js';
import { outOfRange, SurfaceBuilder } from '../surface-builder.js';
import { BinaryValues, TextValues } from '../values.js';

/** The keyword's prefixes announce texture coordinates, colours, normals, a homogeneous w and a dimension. */
const KEYWORD = /^(ST)?(C)?(N)?(4)?(n)?OFF/i;

export function read(bytes: Uint8Array, source: Source): Geometry {
  const scanner = new Scanner(bytes, source, { comments: true });
  scanner.more();
  const [keyword = '', texture, colour, normal, homogeneous, dimension] =
    KEYWORD.exec(latin1(bytes.subarray(scanner.at, scanner.at + 12))) ?? [];
  scanner.at += keyword.length;
  const binary = scanner.accept('binary');
  const values = binary ? new BinaryValues(scanner, false) : new TextValues(scanner);
  values.begin();
  if (dimension && values.next('int32') !== 3) values.fail('is not three-dimensional; export it as a plain OFF file');
  const vertexCount = values.next('int32');
  const faceCount = values.next('int32');
  if (binary || scanner.moreOnLine()) values.skip('int32', 1);
  scanner.checkRoom(vertexCount, 'vertices', 6);
  scanner.checkRoom(faceCount, 'faces', 2);

  const builder = new SurfaceBuilder(source);
  const nextOnLine = (): number => (binary ? values.next('float32') : scanner.numberOnLine());
  const extras = (texture ? 2 : 0) + (colour ? 4 : 0) + (normal ? 3 : 0);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const x = values.next('float32');
    const y = nextOnLine();
    const z = nextOnLine();
    const w = homogeneous ? nextOnLine() : 1;
    builder.coordinates.push(x / w);
    builder.coordinates.push(y / w);
    builder.coordinates.push(z / w);
    if (binary) values.skip('float32', extras);
    else scanner.skipLine();
  }
  for (let face = 0; face < faceCount; face++) {
    for (let corners = values.next('int32'); corners > 0; corners--) {
      const index = values.next('int32');
      if (index < 0 || index >= vertexCount) values.fail(outOfRange(index, vertexCount, 0));
      builder.corner(index);
    }
    builder.endFace();
    if (binary) values.skip('float32', values.next('int32'));
    else scanner.skipLine();
  }
  if (scanner.more()) source.warn('goes on after the faces that its header counts; the rest was left out');
  return { surface: builder.finish() };
}

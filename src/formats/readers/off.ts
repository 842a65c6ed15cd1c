import { latin1 } from '../bytes.js';
import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import type { Source } from '../source.js';
import { outOfRange, SurfaceBuilder } from '../surface-builder.js';
import { BinaryValues, TextValues } from '../values.js';
import { colourOf } from '../colours.js';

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
  /** The rest of a row, which in a binary file has `count` numbers. */
  const restOfRow = (count: number): number[] => {
    const numbers = binary ? [] : scanner.numbersOnLine(count);
    if (!binary) scanner.skipLine();
    else while (numbers.length < count) numbers.push(values.next('float32'));
    return numbers;
  };
  if (normal) source.leaveOutNormals();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const x = values.next('float32');
    const y = nextOnLine();
    const z = nextOnLine();
    const w = homogeneous ? nextOnLine() : 1;
    builder.coordinates.push(x / w);
    builder.coordinates.push(y / w);
    builder.coordinates.push(z / w);
    const rgba = restOfRow(extras).slice(normal ? 3 : 0, texture ? -2 : undefined);
    if (rgba.length >= 3) builder.paint.vertexColours.set(vertex, colourOf(rgba));
  }
  for (let face = 0; face < faceCount; face++) {
    for (let corners = values.next('int32'); corners > 0; corners--) {
      const index = values.next('int32');
      if (index < 0 || index >= vertexCount) values.fail(outOfRange(index, vertexCount, 0));
      builder.corner(index);
    }
    const made = builder.faceCount;
    builder.endFace();
    // A single number is a place in a colour map, which the file does not hold.
    const rgba = restOfRow(binary ? values.next('int32') : 4);
    if (rgba.length >= 3 && builder.faceCount > made) builder.paint.faceColours.set(made, colourOf(rgba));
  }
  if (scanner.more()) source.warn('goes on after the faces that its header counts; the rest was left out');
  return { surface: builder.finish() };
}

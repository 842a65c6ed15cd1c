import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import { DAMAGED, quoted, type Source } from '../source.js';
import { outOfRange, SurfaceBuilder } from '../surface-builder.js';
import { BinaryValues, isScalar, type Scalar, TextValues, type Values } from '../values.js';

interface Property {
  name: string;
  type: Scalar;
  /** The type of a list's length; a plain property has none. */
  lengthType: Scalar | undefined;
}

interface Element {
  name: string;
  count: number;
  properties: Property[];
}

const OLD_TYPE_NAMES = new Map<string, Scalar>([
  ['char', 'int8'],
  ['uchar', 'uint8'],
  ['short', 'int16'],
  ['ushort', 'uint16'],
  ['int', 'int32'],
  ['uint', 'uint32'],
  ['float', 'float32'],
  ['double', 'float64'],
]);

export function read(bytes: Uint8Array, source: Source): Geometry {
  const scanner = new Scanner(bytes, source);
  const { values, elements } = readHeader(scanner);
  const builder = new SurfaceBuilder(source);
  const vertexCount = elements.find(({ name }) => name === 'vertex')?.count ?? 0;
  for (const element of elements) {
    const { name, count, properties } = element;
    if (count === 0) continue;
    scanner.checkRoom(count, `${quoted(name)} elements`, Math.max(properties.length, 1));
    if (name === 'vertex') readVertices(element, values, builder);
    else if (name === 'face' || name === 'tristrips') readFaces(element, values, builder, vertexCount, scanner);
    else {
      for (let i = 0; i < count; i++) for (const property of properties) skip(property, values);
      builder.leaveOut(`${quoted(name)} elements`, count);
    }
  }
  if (scanner.more()) source.warn('goes on after the elements that its header counts; the rest was left out');
  return { surface: builder.finish() };
}

function readHeader(scanner: Scanner): { values: Values; elements: Element[] } {
  const elements: Element[] = [];
  let values: Values = new TextValues(scanner);
  scanner.expect('ply');
  const magicEnd = scanner.at;
  scanner.skipLine();
  const lineEndLength = scanner.at - magicEnd;
  while (!scanner.accept('end_header')) {
    if (!scanner.more()) scanner.unexpected('"end_header"');
    if (scanner.accept('format')) {
      if (scanner.accept('binary_little_endian')) values = new BinaryValues(scanner, true);
      else if (scanner.accept('binary_big_endian')) values = new BinaryValues(scanner, false);
      else scanner.expect('ascii');
    } else if (scanner.accept('element')) {
      elements.push({ name: scanner.word(), count: scanner.integer(), properties: [] });
    } else if (scanner.accept('property')) {
      const element = elements.at(-1) ?? scanner.fail(`has a property before any element; ${DAMAGED}`);
      const lengthType = scanner.accept('list') ? readType(scanner) : undefined;
      element.properties.push({ lengthType, type: readType(scanner), name: scanner.word() });
    }
    scanner.skipLine();
  }
  // After a header whose lines end in a lone CR, a line feed is the first byte of the data.
  if (lineEndLength === 1 && scanner.bytes[magicEnd] === scanner.bytes[scanner.at]) scanner.at++;
  else values.begin();
  return { values, elements };
}

function readType(scanner: Scanner): Scalar {
  const name = scanner.word();
  if (isScalar(name)) return name;
  return OLD_TYPE_NAMES.get(name) ?? scanner.fail(`${quoted(name)} is not a type that PLY has; ${DAMAGED}`);
}

function skip({ type, lengthType }: Property, values: Values): void {
  values.skip(type, lengthType ? values.next(lengthType) : 1);
}

function readVertices({ count, properties }: Element, values: Values, builder: SurfaceBuilder): void {
  const axes = properties.map(({ name, lengthType }) => (lengthType ? -1 : ['x', 'y', 'z'].indexOf(name)));
  if (![0, 1, 2].every((axis) => axes.includes(axis))) values.fail('its vertices lack x, y or z; export it in 3D');
  const point = new Float64Array(3);
  for (let vertex = 0; vertex < count; vertex++) {
    for (let i = 0; i < properties.length; i++) {
      if (axes[i] < 0) skip(properties[i], values);
      else point[axes[i]] = values.next(properties[i].type);
    }
    values.endRow();
    for (let axis = 0; axis < 3; axis++) builder.coordinates.push(point[axis]);
  }
}

function readFaces(
  element: Element,
  values: Values,
  builder: SurfaceBuilder,
  vertexCount: number,
  scanner: Scanner,
): void {
  const { count, properties } = element;
  const indices = properties.find(({ name, lengthType }) => lengthType && /^vertex_ind(ex|ices)$/.test(name));
  if (!indices?.lengthType) return values.fail(`its faces have no list called vertex_indices; ${DAMAGED}`);
  const strip: number[] | undefined = element.name === 'tristrips' ? [] : undefined;
  const isText = values instanceof TextValues;
  for (let face = 0; face < count; face++) {
    if (isText) scanner.more();
    const start = scanner.at;
    for (const property of properties) {
      if (property !== indices) {
        skip(property, values);
        continue;
      }
      for (let left = values.next(indices.lengthType); left > 0; left--) {
        const index = values.next(indices.type);
        if (strip && index === -1) builder.strip(strip.splice(0));
        else if (!(index >= 0 && index < vertexCount)) values.fail(outOfRange(index, vertexCount, 0));
        else if (strip) strip.push(index);
        else builder.corner(index);
      }
    }
    if (strip) builder.strip(strip.splice(0));
    else builder.endFace();
    if (isText && scanner.moreOnLine()) skipUndeclared(scanner, start, builder);
  }
}

/** Values after a face's own must not start the next face. After a row that was too short, they are the next row's. */
function skipUndeclared(scanner: Scanner, rowStart: number, builder: SurfaceBuilder): void {
  const end = scanner.at;
  scanner.at = rowStart;
  scanner.skipLine();
  if (scanner.at <= end) scanner.fail(`has a face with fewer values than its header declares; ${DAMAGED}`, rowStart);
  builder.leaveOut('extra values on the rows of faces, which the header does not declare,');
}

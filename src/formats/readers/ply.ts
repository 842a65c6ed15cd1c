import { newMaterial } from '../../base/appearance.js';
import type { Geometry } from '../model.js';
import { imageLoader } from '../paint.js';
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

/** The names that programs give to the properties of a `PaintedRow`. */
const PAINT = [
  '(diffuse_)?red',
  '(diffuse_)?green',
  '(diffuse_)?blue',
  '(diffuse_)?alpha',
  '(texture_)?[su]',
  '(texture_)?[tv]',
  'texnumber',
].map((names) => new RegExp(`^${names}$`));

export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const scanner = new Scanner(bytes, source);
  const { values, elements, images } = readHeader(scanner);
  const builder = new SurfaceBuilder(source);
  const vertexCount = elements.find(({ name }) => name === 'vertex')?.count ?? 0;
  for (const element of elements) {
    const { name, count, properties } = element;
    if (count === 0) continue;
    scanner.checkRoom(count, `${quoted(name)} elements`, Math.max(properties.length, 1));
    if (properties.some((property) => property.name === 'nx')) source.leaveOutNormals();
    if (name === 'vertex') readVertices(element, values, builder);
    else if (name === 'face' || name === 'tristrips')
      readFaces(element, values, builder, vertexCount, scanner, images.length);
    else {
      for (let i = 0; i < count; i++) for (const property of properties) skip(property, values);
      builder.leaveOut(`${quoted(name)} elements`, count);
    }
  }
  if (scanner.more()) source.warn('goes on after the elements that its header counts; the rest was left out');
  const load = imageLoader(source);
  for (const name of images) {
    const material = newMaterial(name.replace(/.*[/\\]|\.\w+$/g, ''));
    builder.paint.materials.push({ ...material, textures: { map_Kd: await load(name) } });
  }
  return { surface: builder.finish() };
}

function readHeader(scanner: Scanner): { values: Values; elements: Element[]; images: string[] } {
  const images: string[] = [];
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
    } else if (scanner.accept('comment')) {
      const start = scanner.at;
      if (scanner.moreOnLine() && scanner.accept('texturefile')) images.push(scanner.restOfLine());
      scanner.at = start;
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
  return { values, elements, images };
}

function readType(scanner: Scanner): Scalar {
  const name = scanner.word();
  if (isScalar(name)) return name;
  return OLD_TYPE_NAMES.get(name) ?? scanner.fail(`${quoted(name)} is not a type that PLY has; ${DAMAGED}`);
}

function skip({ type, lengthType }: Property, values: Values): void {
  values.skip(type, lengthType ? values.next(lengthType) : 1);
}

/** The properties of a vertex or a face that say how it looks, as they were in the row last read. */
class PaintedRow {
  readonly isColoured: boolean;
  readonly isMapped: boolean;
  uvs: number[] = [];
  /** Four of colour, two of texture coordinates, and an image's number. */
  private readonly numbers = Float64Array.of(1, 1, 1, 1, 0, 0, 0);
  readonly colour = this.numbers.subarray(0, 4);
  readonly uv = this.numbers.subarray(4, 6);
  private readonly places: number[];

  constructor(private readonly properties: Property[]) {
    this.places = properties.map(({ name, lengthType }) =>
      lengthType ? -1 : PAINT.findIndex((names) => names.test(name)),
    );
    this.isColoured = [0, 1, 2].every((place) => this.places.includes(place));
    this.isMapped = [4, 5].every((place) => this.places.includes(place));
  }

  get image(): number {
    return this.numbers[6];
  }

  read(index: number, values: Values): void {
    const [property, place] = [this.properties[index], this.places[index]];
    const { name, type, lengthType } = property;
    if (lengthType && name === 'texcoord') {
      this.uvs = [];
      for (let left = values.next(lengthType); left > 0; left--) this.uvs.push(values.nextOrNaN(type));
    } else if (place < 0) skip(property, values);
    else
      this.numbers[place] =
        values.nextOrNaN(type) / (place > 3 || type.startsWith('float') ? 1 : type === 'uint16' ? 65535 : 255);
  }
}

function readVertices({ count, properties }: Element, values: Values, builder: SurfaceBuilder): void {
  const axes = properties.map(({ name, lengthType }) => (lengthType ? -1 : ['x', 'y', 'z'].indexOf(name)));
  if (![0, 1, 2].every((axis) => axes.includes(axis))) values.fail('its vertices lack x, y or z; export it in 3D');
  const point = new Float64Array(3);
  const row = new PaintedRow(properties);
  for (let vertex = 0; vertex < count; vertex++) {
    for (let i = 0; i < properties.length; i++) {
      if (axes[i] < 0) row.read(i, values);
      else point[axes[i]] = values.next(properties[i].type);
    }
    values.endRow();
    if (row.isColoured) builder.paint.vertexColours.set(vertex, row.colour);
    if (row.isMapped) builder.paint.vertexUvs.set(vertex, row.uv);
    for (let axis = 0; axis < 3; axis++) builder.coordinates.push(point[axis]);
  }
}

function readFaces(
  element: Element,
  values: Values,
  builder: SurfaceBuilder,
  vertexCount: number,
  scanner: Scanner,
  imageCount: number,
): void {
  const { count, properties } = element;
  const indices = properties.find(({ name, lengthType }) => lengthType && /^vertex_ind(ex|ices)$/.test(name));
  if (!indices?.lengthType) return values.fail(`its faces have no list called vertex_indices; ${DAMAGED}`);
  const strip: number[] | undefined = element.name === 'tristrips' ? [] : undefined;
  const row = new PaintedRow(properties);
  const isText = values instanceof TextValues;
  for (let face = 0; face < count; face++) {
    if (isText) scanner.more();
    const start = scanner.at;
    const [firstFace, firstCorner] = [builder.faceCount, builder.cornerCount];
    for (let i = 0; i < properties.length; i++) {
      if (properties[i] !== indices) {
        row.read(i, values);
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
    for (let made = firstFace; made < builder.faceCount; made++) {
      if (row.isColoured) builder.paint.faceColours.set(made, row.colour);
      if (row.image >= 0 && row.image < imageCount) builder.paint.faceMaterials.set(made, [row.image]);
    }
    for (let k = 0; 2 * k + 1 < row.uvs.length && firstCorner + k < builder.cornerCount; k++)
      builder.paint.cornerUvs.set(firstCorner + k, row.uvs.slice(2 * k, 2 * k + 2));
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

// The classic netCDF format with 64-bit offsets, which every version of the library reads. It is big-endian.
import { TetsmithError } from '../../base/errors.js';
import { type LongArray, asLongArray } from '../long-array.js';
import { Sink } from '../sink.js';

/** Bytes stand for characters. */
type Values = Uint8Array | Int32Array | Float32Array | Float64Array;
type Attributes = Record<string, string | Values>;

interface Variable {
  name: string;
  dimensions: string[];
  values: LongArray<Values>;
  attributes: Attributes;
}

const [DIMENSION_LIST, VARIABLE_LIST, ATTRIBUTE_LIST] = [10, 11, 12];
const MOST_VARIABLE_BYTES = 2 ** 32 - 4;

const padded = (bytes: number): number => 4 * Math.ceil(bytes / 4);
const bytesIn = ({ kind, length }: LongArray<Values>): number => length * kind.BYTES_PER_ELEMENT;

export class NetCdfFile {
  private readonly dimensions: Map<string, number> = new Map();
  private readonly variables: Variable[] = [];

  constructor(private readonly attributes: Attributes) {}

  /** Defines a dimension, and returns its name. A length of 0 marks the unlimited one, which gets no records. */
  dimension(name: string, length: number): string {
    this.dimensions.set(name, length);
    return name;
  }

  /** A variable over the unlimited dimension must come after all others. */
  variable(name: string, dimensions: string[], given: Values | LongArray<Values>, attributes: Attributes = {}): void {
    const values = asLongArray(given);
    if (bytesIn(values) > MOST_VARIABLE_BYTES)
      throw new TetsmithError(
        'bad-output',
        `the array ${name} is past the 4 GB that netCDF allows; write .msh instead`,
      );
    this.variables.push({ name, dimensions, values, attributes });
  }

  *finish(): Generator<Uint8Array> {
    // The header holds the place of each variable, but its own length does not depend on them.
    const length = this.header(0)
      .finish()
      .reduce((sum, chunk) => sum + chunk.length, 0);
    const sink = this.header(length);
    for (const { values } of this.variables)
      for (const piece of values.pieces()) {
        writeValues(sink, piece);
        yield* sink.drain();
      }
    yield* sink.finish();
  }

  private header(dataStart: number): Sink {
    const sink = new Sink(false);
    const ids = new Map([...this.dimensions.keys()].map((name, id) => [name, id]));
    sink.text('CDF\x02');
    [0, DIMENSION_LIST, ids.size].forEach((value) => sink.int32(value));
    for (const [name, length] of this.dimensions) {
      writeCounted(sink, name);
      sink.int32(length);
    }
    writeAttributes(sink, this.attributes);
    [VARIABLE_LIST, this.variables.length].forEach((value) => sink.int32(value));
    for (const { name, dimensions, values, attributes } of this.variables) {
      writeCounted(sink, name);
      writeCounted(
        sink,
        Int32Array.from(dimensions, (dimension) => ids.get(dimension)!),
      );
      writeAttributes(sink, attributes);
      sink.int32(typeOf(values.kind));
      // For a variable without records, this is the size of one.
      sink.int32(padded(bytesIn(values) || values.kind.BYTES_PER_ELEMENT));
      sink.uint64(dataStart);
      dataStart += padded(bytesIn(values));
    }
    return sink;
  }
}

function typeOf(values: string | Values): number {
  return values instanceof Float64Array ? 6 : values instanceof Float32Array ? 5 : values instanceof Int32Array ? 4 : 2;
}

function writeAttributes(sink: Sink, attributes: Attributes): void {
  const entries = Object.entries(attributes);
  sink.int32(entries.length > 0 ? ATTRIBUTE_LIST : 0);
  sink.int32(entries.length);
  for (const [name, values] of entries) {
    writeCounted(sink, name);
    sink.int32(typeOf(values));
    writeCounted(sink, values);
  }
}

function writeCounted(sink: Sink, content: string | Values): void {
  const values = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  sink.int32(values.length);
  writeValues(sink, values);
}

function writeValues(sink: Sink, values: Values): void {
  if (values instanceof Float64Array) for (const value of values) sink.float64(value);
  else if (values instanceof Float32Array) for (const value of values) sink.float32(value);
  else if (values instanceof Int32Array) for (const value of values) sink.int32(value);
  else {
    sink.bytes(values);
    sink.bytes(new Uint8Array(padded(values.length) - values.length));
  }
}

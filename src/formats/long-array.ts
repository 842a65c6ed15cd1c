type TypedArray = ArrayBufferView & { length: number };

/** An array that may be too long to hold, and is read in pieces. */
export interface LongArray<Values extends TypedArray> {
  /** Any array of the pieces' type. */
  kind: Values;
  length: number;
  /** May be called more than once. */
  pieces(): Iterable<Values>;
}

export function asLongArray<Values extends TypedArray>(values: Values | LongArray<Values>): LongArray<Values> {
  return 'pieces' in values ? values : { kind: values, length: values.length, pieces: () => [values] };
}

/** An array of the same type, whose pieces are made from those of another. */
export function mapPieces<Values extends TypedArray>(
  { kind, pieces }: LongArray<Values>,
  length: number,
  change: (piece: Values) => Values,
): LongArray<Values> {
  return {
    kind,
    length,
    *pieces() {
      for (const piece of pieces()) yield change(piece);
    },
  };
}

/** One array after another. */
export function chained<Values extends TypedArray>(...given: (Values | LongArray<Values>)[]): LongArray<Values> {
  const arrays = given.map(asLongArray);
  return {
    kind: arrays[0].kind,
    length: arrays.reduce((sum, { length }) => sum + length, 0),
    *pieces() {
      for (const array of arrays) yield* array.pieces();
    },
  };
}

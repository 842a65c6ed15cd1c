declare module 'bigint-rational' {
  type Pair = [numerator: bigint, denominator: bigint];
  const library: {
    add(out: Pair, a: Pair, b: Pair): Pair;
    multiply(out: Pair, a: Pair, b: Pair): Pair;
    divide(out: Pair, a: Pair, b: Pair): Pair;
    pow(out: Pair, a: Pair, exponent: bigint): Pair;
    reduce(out: Pair, a: Pair): Pair;
    compare(a: Pair, b: Pair): number;
  };
  export default library;
}

import library from 'bigint-rational';

type Pair = [numerator: bigint, denominator: bigint];

function bitLength(value: bigint): number {
  const size = Math.abs(Number(value));
  return size < Infinity ? Math.ceil(Math.log2(size)) : 1000 + bitLength(value >> 1000n);
}

/** The quotient as a double: exact if a double can hold it, else off by less than one unit in the last place. */
export function quotient(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  const shift = 80 + bitLength(denominator) - bitLength(numerator);
  const digits = shift >= 0 ? (numerator << BigInt(shift)) / denominator : numerator / (denominator << BigInt(-shift));
  const half = shift >> 1; // in two steps, since 2^shift itself may be out of range
  return Number(digits) * 2 ** -half * 2 ** (half - shift);
}

/**
 * An exact fraction. The library compares wrongly if a denominator is negative, so the sign is moved up at once.
 * It is not kept in lowest terms, which costs more than it saves outside long sums.
 */
export class Rational {
  private readonly pair: Pair;

  constructor(numerator: bigint, denominator: bigint = 1n) {
    if (denominator === 0n) throw new RangeError('division by zero');
    this.pair = denominator < 0n ? [-numerator, -denominator] : [numerator, denominator];
  }

  get sign(): number {
    return this.pair[0] > 0n ? 1 : this.pair[0] < 0n ? -1 : 0;
  }

  plus(other: Rational): Rational {
    return new Rational(...library.add([0n, 1n], this.pair, other.pair));
  }

  times(other: Rational): Rational {
    return new Rational(...library.multiply([0n, 1n], this.pair, other.pair));
  }

  dividedBy(other: Rational): Rational {
    return new Rational(...library.divide([0n, 1n], this.pair, other.pair));
  }

  power(exponent: bigint): Rational {
    return new Rational(...library.pow([0n, 1n], this.pair, exponent));
  }

  reduced(): Rational {
    return new Rational(...library.reduce([0n, 1n], this.pair));
  }

  /** -1, 0 or 1 as this is less than, equal to or greater than the other. */
  compare(other: Rational): number {
    return library.compare(this.pair, other.pair);
  }

  toNumber(): number {
    return quotient(...this.pair);
  }
}

import { DAMAGED, type Source } from '../source.js';

/** A value in a glTF document, whose type is checked as it is taken, and which knows its path for messages. */
export class Json {
  constructor(
    private readonly value: unknown,
    private readonly path: string,
    private readonly source: Source,
  ) {}

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  fail(cause: string): never {
    return this.source.fail(`${this.path} ${cause}`);
  }

  get(key: string): Json {
    const value = this.exists ? (this.value as Record<string, unknown>)[key] : undefined;
    return new Json(value, this.path ? `${this.path}.${key}` : key, this.source);
  }

  keys(): string[] {
    return typeof this.value === 'object' ? Object.keys(this.value ?? {}) : [];
  }

  /** A list that is missing is empty. */
  items(): Json[] {
    const items = this.value ?? [];
    if (!Array.isArray(items)) this.fail(`is not a list; ${DAMAGED}`);
    return items.map((item, i) => new Json(item, `${this.path}[${i}]`, this.source));
  }

  /** A count, an offset or an index. */
  whole(fallback?: number): number {
    const value = this.value ?? fallback;
    if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
    return this.fail(`is missing or not a whole number; ${DAMAGED}`);
  }

  /** The item that this index picks. */
  among<Item>(items: Item[]): Item {
    return items[this.whole()] ?? this.fail(`refers to item ${this.whole()} of a list of ${items.length}; ${DAMAGED}`);
  }

  /** As many numbers as `fallback` has, or without one any number of them. */
  numbers(fallback?: number[]): number[] {
    const value = this.value ?? fallback ?? [];
    if (Array.isArray(value) && value.length === (fallback ?? value).length && value.every(Number.isFinite))
      return value;
    return this.fail(`is not a list of ${fallback ? `${fallback.length} ` : ''}numbers; ${DAMAGED}`);
  }

  number(fallback: number): number {
    return Number.isFinite(this.value) ? (this.value as number) : fallback;
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : '';
  }

  flag(fallback: boolean = false): boolean {
    return typeof this.value === 'boolean' ? this.value : fallback;
  }
}

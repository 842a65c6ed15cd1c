import { grown } from '../../kernel/arrays.js';
import type { Labels } from '../base/types.js';

/** A typed array that grows. */
export class List<Items extends Float64Array | Uint32Array> {
  length = 0;
  private items: Items;

  constructor(Type: new (length: number) => Items, capacity: number = 1024) {
    this.items = new Type(capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, 2 * this.length);
    this.items[this.length++] = value;
  }

  toArray(): Items {
    return this.items.slice(0, this.length) as Items;
  }
}

/** Labels, gathered as runs of items that share one. A name that no item bears is left out. */
export class LabelRuns {
  private readonly starts: number[] = [];
  private readonly keys: (string | number)[] = [];

  /** Items from number `start` on bear this name or number. */
  from(start: number, key: string | number): void {
    if (key === this.keys[this.keys.length - 1]) return;
    this.starts.push(start);
    this.keys.push(key);
  }

  /** The labels of `count` items, or nothing if none was named. Items without a name are called `unnamed`. */
  toLabels(count: number, unnamed: string): Labels | undefined {
    const ids = new Uint32Array(count);
    const idOfName = new Map<string, number>();
    let named = false;
    for (let run = -1; run < this.keys.length; run++) {
      const start = this.starts[run] ?? 0;
      const end = this.starts[run + 1] ?? count;
      if (start === end) continue;
      const given = String(this.keys[run] ?? '');
      named ||= given !== '';
      const name = given || unnamed;
      if (!idOfName.has(name)) idOfName.set(name, idOfName.size);
      ids.fill(idOfName.get(name)!, start, end);
    }
    return named ? { ids, names: [...idOfName.keys()] } : undefined;
  }
}

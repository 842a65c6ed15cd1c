// What `#threads` stands for where there are none to start. Under Node it is src/node/threads.ts.
import type { Delivery, Order } from './worker-pool.js';

export interface Thread {
  send(order: Order): void;
  stop(): void;
}

export interface Threads {
  cores(): number;
  start(deliver: (delivery: Delivery) => void, fail: (error: unknown) => void): Thread;
}

export const threads: Threads | undefined = undefined;

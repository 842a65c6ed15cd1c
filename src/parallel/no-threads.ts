// What `#threads` stands for where there are none to start. Under Node it is src/node/threads.ts.

/** What another thread is sent. It takes pieces by adding one to `next`. */
export interface Order {
  id: number;
  name: string;
  data: unknown;
  count: number;
  next: Int32Array;
}

export interface Delivery {
  id: number;
  piece: number;
  result: unknown;
}

export interface Thread {
  send(order: Order): void;
  stop(): void;
}

export interface Threads {
  cores(): number;
  start(deliver: (delivery: Delivery) => void, fail: (error: unknown) => void): Thread;
}

export const threads: Threads | undefined = undefined;

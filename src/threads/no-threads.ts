// What `#threads` stands for where there are none to start. Under Node it is src/node/threads.ts.
import type { Assignment } from './block-work.js';
import type { Block } from './blocks.js';

export interface Thread {
  /** Rejects if the thread fails, and never resolves. */
  failure: Promise<never>;
  stop(): void;
}

export interface Threads {
  cores(): number;
  start(assignment: Assignment, deliver: (index: number, block: Block) => void): Thread;
}

export const threads: Threads | undefined = undefined;

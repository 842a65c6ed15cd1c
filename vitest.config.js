import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const project = (name, pattern, more) => ({
  test: { name, include: [pattern], testTimeout: 120_000, hookTimeout: 120_000, ...more },
});
const MOCKING = 'test/formats/bad-input.test.ts';

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    projects: [
      // Files share their workers, so that the mesher is loaded and compiled once. One that replaces a module may not.
      project('unit', 'test/**/*.test.ts', { isolate: false, exclude: [MOCKING] }),
      project('mocking', MOCKING),
      // These are slow or need programs other than Node, so they are left to `npm run test:system`.
      project('system', 'test/**/*.system.ts'),
    ],
  },
});

import { defineConfig } from 'vitest/config';

// Suites named *.system.ts need programs other than Node, so `npm test` leaves them to `npm run test:system`.
const project = (name, pattern) => ({ test: { name, include: [pattern], testTimeout: 120_000, hookTimeout: 120_000 } });

export default defineConfig({
  test: { projects: [project('unit', 'test/**/*.test.ts'), project('system', 'test/**/*.system.ts')] },
});

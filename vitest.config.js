import { defineConfig } from 'vitest/config';

// Suites named *.system.ts are slow or need programs other than Node, so they are left to `npm run test:system`.
const project = (name, pattern) => ({ test: { name, include: [pattern], testTimeout: 120_000, hookTimeout: 120_000 } });

export default defineConfig({
  test: { projects: [project('unit', 'test/**/*.test.ts'), project('system', 'test/**/*.system.ts')] },
});

import js from '@eslint/js';
import tseslint from 'typescript-eslint';
import imports from './scripts/lint/imports.js';

/** From the lowest. A file imports only from its own line and from those above it. */
const LAYERS = [
  ['kernel/'],
  ['envelope/'],
  ['src/base/'],
  ['src/options/'],
  ['src/parallel/'],
  ['src/mesh/'],
  ['src/measure/'],
  ['src/stages/'],
  ['src/pipeline/'],
  ['src/features/'],
  ['src/operations/'],
  ['src/formats/'],
  ['src/worker/', 'src/node/'],
  ['src/apps/'],
  ['src/index.ts', 'src/three.ts'],
];

export default tseslint.config(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['{kernel,envelope,src,scripts}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } } },
  {
    files: ['{kernel,envelope,src}/**/*.ts'],
    plugins: { imports },
    rules: { 'imports/direction': ['error', LAYERS], 'imports/acyclic': 'error' },
  },
  {
    files: ['{kernel,envelope,src}/**/*.ts'],
    ignores: ['src/{apps,node}/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*'] }] },
  },
);

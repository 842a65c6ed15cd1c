import js from '@eslint/js';
import tseslint from 'typescript-eslint';

const forbid = (...group) => ({ 'no-restricted-imports': ['error', { patterns: [{ group }] }] });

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
  // The layers: only the edges may touch Node, and the two lowest know nothing of what stands on them.
  { files: ['src/**/*.ts'], ignores: ['src/{apps,node}/**'], rules: forbid('node:*') },
  { files: ['envelope/**/*.ts'], rules: forbid('node:*', '**/src/**') },
  { files: ['kernel/**/*.ts'], rules: forbid('node:*', '**/src/**', '**/envelope/**') },
);

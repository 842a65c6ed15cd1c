// The lint rules that keep the layout, tried on imports that break it.
import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ cwd: fileURLToPath(new URL('../..', import.meta.url)) });

async function brokenRules(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId).filter((rule) => rule.startsWith('imports/'));
}

test.each([
  ['src/mesh/new.ts', "export { TetsmithError } from '../base/errors.js';", []],
  ['src/base/new.ts', "import type { TetMesh } from '../mesh/tet-mesh.js';", ['imports/direction']],
  ['src/stages/new.ts', "await import('../formats/read.js');", ['imports/direction']],
  ['src/elsewhere/new.ts', '', ['imports/direction']],
  ['src/options/values.ts', "import { MESH_OPTIONS } from './mesh-options.js';", ['imports/acyclic']],
])('in %s, "%s" breaks %j', async (file, code, rules) => {
  expect(await brokenRules(file, code)).toEqual(rules);
});

// Meshes the sample once, and keeps the bytecode that V8 made on the way. The command works without it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { main } from '../../dist/command/main.js';
import { saveCaches } from '../../dist/src/apps/cli/cached-script.js';

// A cache holds only under the flags that it was made with. The first script is loaded before the command sets any.
saveCaches();
const folder = mkdtempSync(join(tmpdir(), 'tetsmith-'));
const outputs = ['mug.msh', 'mug.mesh'].flatMap((name) => ['-o', join(folder, name)]);
await main(['datasets/broken-mug.stl', ...outputs, '--threads', '1', '--time-limit', '30', '--quiet']);
rmSync(folder, { recursive: true });
saveCaches();

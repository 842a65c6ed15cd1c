// Times `tetsmith delaunay` and TetGen on the same random points, by CPU time. Needs `tetgen` and GNU `time`.
// Usage: npm run bench:delaunay -- [POINTS] [RUNS]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { seededRandom } from '../../kernel/random.js';
import { columns, whole } from '../../src/base/figures.js';

const [count = 1e6, runs = 3] = process.argv.slice(2).map(Number);
const urlOf = (path: string): URL => new URL(path, import.meta.url);
const folder = mkdtempSync(join(tmpdir(), 'tetsmith-'));

/** The least CPU time over the runs, of all threads, and the most memory. */
function measure(command: string[]): { seconds: number; megabytes: number } {
  const results = Array.from({ length: runs }, () => {
    execFileSync('/usr/bin/time', ['-o', 'time.txt', '-f', '%U %S %M', ...command], {
      cwd: folder,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    return readFileSync(join(folder, 'time.txt'), 'utf8').split(' ').map(Number);
  });
  return {
    seconds: Math.min(...results.map(([user, system]) => user + system)),
    megabytes: Math.max(...results.map(([, , kilobytes]) => kilobytes / 1024)),
  };
}

function compare(name: string, ours: string[], theirs: string[]): string[] {
  const results = [measure([process.execPath, ...ours]), measure(['tetgen', ...theirs])];
  const cells = results.map(({ seconds, megabytes }) => `${seconds.toFixed(1)} s, ${whole(megabytes)} MB`);
  return [name, ...cells, (results[0].seconds / results[1].seconds).toFixed(2)];
}

try {
  const random = seededRandom(1);
  const rows = Array.from({ length: count }, (_, i) => `${i} ${random()} ${random()} ${random()}\n`);
  writeFileSync(join(folder, 'points.node'), `${count} 3 0 0\n${rows.join('')}`);
  const withoutWriting = `
    import { delaunay } from ${JSON.stringify(urlOf('../../dist/src/index.js'))};
    import { readModelFile } from ${JSON.stringify(urlOf('../../dist/src/node/files.js'))};
    delaunay((await readModelFile('points.node')).surface);`;
  const command = [fileURLToPath(urlOf('../../bin/tetsmith.js')), 'delaunay', 'points.node', '-o', 'ours.ele'];
  const table = [
    ['', 'tetsmith', 'TetGen', 'ratio'],
    compare('read and mesh', ['--input-type=module', '-e', withoutWriting], ['-QNEF', 'points.node']),
    compare('read, mesh and write', command, ['-Q', 'points.node']),
    [
      'tetrahedra',
      ...['ours.ele', 'points.1.ele'].map((name) =>
        whole(parseInt(readFileSync(join(folder, name)).toString('latin1', 0, 20))),
      ),
    ],
  ];
  console.log(columns(table).join('\n'));
} finally {
  rmSync(folder, { recursive: true });
}

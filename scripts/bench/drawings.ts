// Usage: npm run bench:drawings -- FOLDER
// Meshes each drawing in a folder with tetsmith and with Triangle, which gets the same curves as segments. Each run of
// Triangle has a process of its own, since it may abort or never end.
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TetsmithError } from '../../src/base/errors.js';
import { columns, figure, whole } from '../../src/base/figures.js';
import type { TriangleMesh } from '../../src/base/drawing.js';
import { oneLabel } from '../../src/base/labels.js';
import { readModel } from '../../src/formats/read.js';
import { measureTriangles } from '../../src/measure/triangle-quality.js';
import { triangleSigns } from '../../src/measure/triangle-validity.js';
import { type Scene, sceneOf } from '../../src/operations/planar/scene.js';
import { triangulate } from '../../src/operations/planar/triangulate.js';

const MOST_SECONDS = 60;
/** Between curves that nearly coincide, Triangle would otherwise add points until its memory is full. */
const MOST_STEINER_POINTS = 50000;
const TRIANGLE = fileURLToPath(new URL('run-triangle.cjs', import.meta.url));

interface Outcome {
  triangles: number;
  angle: number;
  seconds: number;
}

/** With the angle and the size that tetsmith aims for. It meshes all that the segments enclose. */
function withTriangle({ segments, frame }: Scene): Outcome | undefined {
  const numbers = new Map<string, number>();
  const pointlist: number[] = [];
  const numberOf = (x: number, y: number): number => {
    if (!numbers.has(`${x},${y}`)) numbers.set(`${x},${y}`, pointlist.push(x, y) / 2 - 1);
    return numbers.get(`${x},${y}`)!;
  };
  const segmentlist = segments.flatMap(({ ax, ay, bx, by }) => [numberOf(ax, ay), numberOf(bx, by)]);
  const switches = `pzQS${MOST_STEINER_POINTS}q25a${(0.7 * (frame.diagonal / 20) ** 2).toFixed(8)}`;
  const input = JSON.stringify({ pointlist, segmentlist, switches });
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [TRIANGLE], {
    input,
    timeout: 1000 * MOST_SECONDS,
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) {
    console.error(
      '  Triangle:',
      error?.message ?? (String(stdout).trim() || /^\w*Error.*/m.exec(String(stderr))?.[0])?.slice(0, 100),
    );
    return undefined;
  }
  const { points, corners, seconds } = JSON.parse(String(stdout).split('\n').at(-1)!);
  const positions = Float64Array.from({ length: 1.5 * points.length }, (_, i) =>
    i % 3 === 2 ? 0 : points[i - Math.floor(i / 3)],
  );
  const triangles = Uint32Array.from(corners);
  if (triangles.length === 0 || triangleSigns(positions, triangles).some((sign) => sign <= 0)) return undefined;
  return {
    triangles: triangles.length / 3,
    angle: measureTriangles({ positions, triangles, regions: oneLabel(triangles.length / 3, '') } as TriangleMesh)
      .quality.angle.min,
    seconds,
  };
}

const folder = process.argv[2];
const outcomes: Record<string, (Outcome | undefined)[]> = { tetsmith: [], Triangle: [] };
for (const name of readdirSync(folder).filter((file) => /\.(svg|dxf|poly)$/i.test(file))) {
  const drawing = (await readModel(readFileSync(join(folder, name)), name)).drawing!;
  const before = process.cpuUsage();
  try {
    const { report } = await triangulate(drawing, { timeLimit: MOST_SECONDS });
    const seconds = process.cpuUsage(before).user / 1e6;
    outcomes.tetsmith.push({ triangles: report.triangles, angle: report.quality.angle.min, seconds });
  } catch (error) {
    if (error instanceof TetsmithError && error.code === 'no-solid') continue;
    outcomes.tetsmith.push(undefined);
  }
  outcomes.Triangle.push(withTriangle(sceneOf(drawing, {})));
  console.error(name, ...Object.values(outcomes).map((all) => JSON.stringify(all.at(-1)) ?? 'failed'));
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const rows = Object.entries(outcomes).map(([name, all]) => {
  const done = all.filter((outcome) => outcome !== undefined);
  const shared = all.filter((_, i) => outcomes.tetsmith[i] && outcomes.Triangle[i]) as Outcome[];
  return [
    name,
    `${done.length} of ${all.length}`,
    whole(done.filter(({ angle }) => angle >= 10).length),
    figure(median(shared.map(({ angle }) => angle)), 3),
    whole(median(shared.map(({ triangles }) => triangles))),
    figure(median(shared.map(({ seconds }) => seconds)), 2),
  ];
});
console.log(
  columns([['', 'valid', 'none under 10°', 'median least angle', 'median triangles', 'median CPU s'], ...rows]).join(
    '\n',
  ),
);

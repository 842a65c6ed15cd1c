import { Creases } from '../../../envelope/creases.js';
import { Envelope } from '../../../envelope/envelope.js';
import { Guard } from '../../../envelope/guard.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { CoverageSamples } from '../../../envelope/coverage-samples.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { costOfAngle } from './cost.js';
import { Operations } from './operations.js';
import { Polisher } from './polish.js';

const GOALS = { simple: costOfAngle(21), compound: costOfAngle(16), relaxing: Infinity, refining: Infinity };
const MOST_ROUNDS = 4;

/** Polishes some elements of a mesh that has no surface but its hull, which stays as it is. Vertices keep their numbers. */
export function* improveWithinHull(mesh: TetMesh, isChosen: (tet: number) => boolean): Generator<void> {
  const [points, none] = [new Float64Array(0), new Int32Array(0)];
  const envelope = new Envelope(new InputSurface(points, none, 0), new Float32Array(0));
  const operations = new Operations(mesh, {
    guard: new Guard(envelope, new CoverageSamples(points, points), 1, none),
    creases: new Creases(points, Math.PI, 0),
    patchIds: none,
    epsilon: 0,
    sizeAt: () => Infinity,
    closeHole: () => undefined,
    effort: { isWorthwhile: isChosen, mostAttempts: Infinity },
  });
  operations.editor.sizes.fill(Infinity);
  const polisher = new Polisher(operations);
  for (let round = 0; round < MOST_ROUNDS; round++) if ((yield* polisher.sweep(GOALS)) === 0) return;
}

// Holds the meshes of random soups to the promises. Usage: npx tsx scripts/bench/fuzz.ts [FIRST_SEED [COUNT]]
import { TetsmithError, tetrahedralize } from '../../src/index.js';
import { brokenPromises } from '../judge/promises.js';
import { randomSoup } from './random-soups.js';

async function faultsOf(seed: number): Promise<string[]> {
  const soup = randomSoup(seed);
  try {
    const mesh = await tetrahedralize(soup, {
      edgeLength: '20%',
      epsilon: seed % 5 === 0 ? '0.1%' : '0.5%',
      threads: 1,
    });
    const faults = brokenPromises(soup, mesh);
    if (soup.isClosed && mesh.report.holeArea > 0) faults.push('a closed input got faces that close a hole');
    // The target holds in the metric of thin walls, and elsewhere for the elements as they are.
    const { maxEnergy } = mesh.report.stretched;
    if (maxEnergy > 10) faults.push(`the largest energy is ${maxEnergy}`);
    return faults;
  } catch (error) {
    return error instanceof TetsmithError && error.code === 'no-solid' ? [] : [String((error as Error).stack)];
  }
}

const [first = 0, count = 1000] = process.argv.slice(2).map(Number);
let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  const faults = await faultsOf(seed);
  if (faults.length === 0) continue;
  failures++;
  console.log(`seed ${seed}: ${faults.join('; ')}`);
}
console.log(`${count - failures} passed, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { minimumCut } from '../../../src/stages/classify/minimum-cut.js';

const tets = [...Array(12).keys()];
/** Tetrahedra whose faces are paired at random, which gives flows more ways to go wrong than a small real mesh does. */
const meshes = fc
  .shuffledSubarray([...Array(4 * tets.length).keys()], { minLength: 44, maxLength: 44 })
  .map((slots) => {
    const neighbours = new Int32Array(4 * tets.length).fill(-1);
    slots.forEach((slot, i) => slot >> 2 !== slots[i ^ 1] >> 2 && (neighbours[slot] = slots[i ^ 1]));
    return { tetCount: tets.length, neighbours };
  });
const integers = (min, max, length) => fc.array(fc.integer({ min, max }), { minLength: length, maxLength: length });

test('the minimum cut is worth as much as the best of all choices', () => {
  fc.assert(
    fc.property(
      meshes,
      fc.shuffledSubarray(tets, { minLength: 9, maxLength: 10 }),
      integers(0, 1, tets.length),
      integers(-12, 14, tets.length),
      integers(0, 6, 4 * tets.length),
      (mesh, undecided, marks, gains, prices) => {
        const faceCost = (slot) => prices[Math.max(slot, mesh.neighbours[slot])];
        const worth = (chosen) => {
          let total = 0;
          for (let slot = 0; slot < 4 * tets.length; slot++)
            if (chosen[slot >> 2])
              total += gains[slot >> 2] / 4 - (chosen[mesh.neighbours[slot] >> 2] ? 0 : faceCost(slot));
          return total;
        };
        let best = -Infinity;
        for (let bits = 0, choice = [...marks]; bits < 2 ** undecided.length; bits++) {
          undecided.forEach((tet, i) => (choice[tet] = (bits >> i) & 1));
          best = Math.max(best, worth(choice));
        }
        const chosen = Uint8Array.from(marks);
        minimumCut(mesh, Int32Array.from(undecided), chosen, { gain: (tet) => gains[tet], faceCost });
        expect(worth(chosen)).toBe(best);
        expect(tets.filter((tet) => chosen[tet] !== marks[tet] && !undecided.includes(tet))).toEqual([]);
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

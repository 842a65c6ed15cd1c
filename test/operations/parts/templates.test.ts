import { expect, test } from 'vitest';
import { FACE_EDGES, templatesFor } from '../../../src/operations/parts/templates.js';

function orders(items: number[]): number[][] {
  if (items.length < 2) return [items];
  return items.flatMap((first) => orders(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));
}

test('there is a template for any set of edges, in any order of their lengths', () => {
  for (let split = 0; split < 64; split++) {
    const edges = [0, 1, 2, 3, 4, 5].filter((e) => (split >> e) & 1);
    const allTurns = orders(edges).map((byLength) =>
      FACE_EDGES.reduce((turns, all, face) => {
        const own = all.filter((e) => edges.includes(e));
        return turns | (+(own.length === 2 && byLength.indexOf(own[1]) > byLength.indexOf(own[0])) << face);
      }, 0),
    );
    for (const turns of new Set(allTurns)) {
      const templates = templatesFor(split, turns);
      expect(templates.length).toBeGreaterThan(0);
      for (const { corners } of templates) expect(new Set(corners).size).toBe(4 + edges.length);
    }
  }
});

test('six split edges give eight children, around any of three diagonals', () => {
  expect(
    templatesFor(63, 0)
      .map(({ corners, diagonal }) => [corners.length / 4, diagonal!.toSorted()])
      .sort(),
  ).toEqual([
    [8, [4, 9]],
    [8, [5, 7]],
    [8, [6, 8]],
  ]);
});

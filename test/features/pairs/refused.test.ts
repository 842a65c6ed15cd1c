import { expect, test, vi } from 'vitest';
import { askForParts, meshScene } from './scene.js';
import { FEATURES, REFUSED_PAIRS, requestFor } from './table.js';

test.each(REFUSED_PAIRS)('%s with %s is refused before any work, by both names', async (...pair) => {
  const { scene, options } = requestFor(pair);
  const onProgress = vi.fn();
  const error = await (scene.parts ? askForParts : meshScene)(scene, { ...options, onProgress }).catch((e) => e);
  expect(error).toMatchObject({ code: 'bad-option' });
  for (const name of pair) expect(error.message).toMatch(FEATURES[name].named);
  expect(onProgress).not.toHaveBeenCalled();
});

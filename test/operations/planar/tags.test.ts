import { expect, test } from 'vitest';
import { labelNumbers } from '../../../src/base/labels.js';
import { triangulate } from '../../../src/index.js';
import { tagEdges } from '../../../src/operations/planar/tags.js';
import { box, filled } from './shapes.js';

test('a new tag does not take the number of the one that it replaces', async () => {
  const mesh = await triangulate({ shapes: [filled('red', box(0, 0, 2, 1))] }, { edgeLength: 1, tag: ['inlet=x=min'] });
  const { tags } = tagEdges(mesh, { tag: ['wall=x=min'] });
  const numberOf = (labels, name) => labelNumbers(labels)[labels.names.indexOf(name)];
  expect(numberOf(tags, 'boundary')).toBe(numberOf(mesh.tags, 'boundary'));
  expect(numberOf(tags, 'wall')).toBe(3);
});

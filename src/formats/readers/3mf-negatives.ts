import { boundingBox } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { UNNAMED_FACE } from '../../base/labels.js';
import type { Surface } from '../../base/types.js';
import { subtract } from '../../features/compose/booleans.js';
import { repair } from '../../operations/repair/repair.js';
import type { Source } from '../source.js';
import { flattenScene, type SceneNode } from './scene.js';

/** A tenth of the default tolerance of meshing, to which this one adds. */
const EPSILON = '0.01%';

/**
 * Cuts the negative volumes among an object's children out of its parts. As in the slicers, a negative volume cuts only
 * the parts that are listed before it, so that a later part can fill the hole; one that leads the list cuts them all.
 */
export async function cutNegatives(object: SceneNode, negatives: Set<SceneNode>, source: Source): Promise<void> {
  const { children } = object;
  const surfaces = children.map((child) => flattenScene(child, source));
  const boxes = surfaces.map(({ positions, triangles }) => boundingBox(positions, triangles));
  const meet = (i: number, j: number): boolean =>
    [0, 1, 2].every((k) => boxes[i][k] < boxes[j][3 + k] && boxes[j][k] < boxes[i][3 + k]);
  const firstPart = children.findIndex((child) => !negatives.has(child));
  object.children = [];
  for (const [i, child] of children.entries()) {
    if (negatives.has(child)) continue;
    const cutters = surfaces.filter((_, j) => negatives.has(children[j]) && (j > i || j < firstPart) && meet(i, j));
    const rest = cutters.length > 0 ? await difference(surfaces[i], cutters, source) : child;
    if (rest) object.children.push({ ...rest, name: child.name });
  }
}

async function difference(part: Surface, cutters: Surface[], source: Source): Promise<SceneNode | undefined> {
  const tagged = (surface: Surface): Surface => ({
    tags: { ids: new Uint32Array(surface.triangles.length / 3), names: [UNNAMED_FACE] },
    ...surface,
  });
  try {
    const { positions, triangles, tags, appearance, report } = await repair(
      subtract(...[part, ...cutters].map(tagged)),
      {
        epsilon: EPSILON,
        precision: 'double',
      },
    );
    for (const { message } of report.warnings) source.warn(`in cutting out its negative volumes: ${message}`);
    const names = tags!.names.map((name) => (name === UNNAMED_FACE ? '' : name));
    return {
      meshes: [{ positions, triangles, appearance, tagOf: (triangle) => names[tags!.ids[triangle]] }],
      children: [],
    };
  } catch (error) {
    if (!(error instanceof TetsmithError)) throw error;
    if (error.code !== 'no-solid')
      source.fail(`its negative volumes cannot be cut out (${error.message}); export the object as STL in the slicer`);
    source.warn('has a part of which its negative volumes leave nothing');
    return undefined;
  }
}

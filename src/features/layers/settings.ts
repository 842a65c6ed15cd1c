import { TetsmithError } from '../../base/errors.js';
import { figure } from '../../base/figures.js';
import { namesOpening } from '../../base/labels.js';
import { nearestWord } from '../../base/nearest-word.js';
import { LAYER_OPTIONS, type LayerOptions } from '../../options/layer-options.js';
import { type Frame, workingLength } from '../../options/settings.js';
import type { Walls } from './front.js';
import type { Simplices } from './simplices.js';
import { levelsOf } from './stack.js';

/** Unless the first layer is given, all the layers together take this share of the edge length. */
const USUAL_THICKNESS = 0.2;
/** In spacings of doubles. A thinner layer would be lost in rounding once it is thinned. */
const LEAST_FIRST = 1e6;

/** The options with their defaults filled in, at the working scale. */
export interface LayerSettings {
  count: number;
  first: number;
  growth: number;
  /** Whether the cells are cut into tetrahedra or triangles. */
  splits: boolean;
}

export function resolveLayers(options: LayerOptions, frame: Frame, edgeLength: number): LayerSettings {
  const { boundaryLayers: count = 0, firstLayer, layerGrowth: growth = LAYER_OPTIONS.layerGrowth.default } = options;
  const share = levelsOf(count, growth)[1];
  const first = firstLayer === undefined ? USUAL_THICKNESS * edgeLength * share : workingLength(firstLayer, frame);
  const inUnits = (length: number): string => figure(length / frame.scale);
  if (!(first >= LEAST_FIRST * frame.resolution))
    throw new TetsmithError(
      'bad-option',
      `the first layer, of ${inUnits(first)}, is too thin for coordinates of this size`,
    );
  if (first / share > frame.diagonal)
    throw new TetsmithError(
      'bad-option',
      `the layers would be ${inUnits(first / share)} thick in all, more than the whole model; ask for fewer or thinner ones`,
    );
  return { count, first, growth, splits: options.cells === 'tetrahedra' };
}

/**
 * The faces that `layersOn` names, or else those that `mayBeWall`, less the openings and the faces between two fluids.
 * A tag that is not there is an error, and so is having no wall.
 */
export function chooseWalls(
  { regions, tags, size, beyond, boundarySlots }: Simplices,
  { layersOn }: LayerOptions,
  isFluid: Walls['isFluid'] = () => true,
  mayBeWall: Walls['isWall'] = () => true,
): Walls & { count: number } {
  const chosen = layersOn && chosenTags(layersOn, tags.names);
  const isWall = Array.from(boundarySlots, (slot, face) => {
    const beside = [slot, beyond[slot]].filter((side) => side >= 0).map((side) => regions.ids[Math.floor(side / size)]);
    const fluids = new Set(beside.filter(isFluid)).size;
    return chosen
      ? chosen[tags.ids[face]] && fluids > 0
      : mayBeWall(face) && fluids === 1 && !namesOpening(tags.names[tags.ids[face]]);
  });
  const count = isWall.filter(Boolean).length;
  if (count === 0)
    throw new TetsmithError('bad-option', 'the space that is to get layers has no wall; name one with --layers-on');
  return { count, isFluid, isWall: (face) => isWall[face] };
}

function chosenTags(layersOn: readonly string[], names: string[]): boolean[] {
  for (const name of layersOn)
    if (!names.includes(name)) {
      const known =
        names.length <= 12 ? `the tags are ${names.join(', ')}` : `the nearest is ${nearestWord(name, names).word}`;
      throw new TetsmithError('bad-option', `there is no tag ${JSON.stringify(name)} to put layers on; ${known}`);
    }
  return names.map((name) => layersOn.includes(name));
}

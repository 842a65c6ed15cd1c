import { type OptionTable, firstSet } from './definition.js';
import { LENGTH, type Length, numberThat, oneOf, valueType } from './values.js';

const MOST_LAYERS = 100;

/** The options that line walls with thin cells, for flow solvers. */
export interface LayerOptions {
  /** So many layers along the walls: of prisms, or in a drawing of quadrilaterals. */
  boundaryLayers?: number;
  /** The height of the layer on the wall. By default all the layers together take a fifth of `edgeLength`. */
  firstLayer?: Length;
  /** The height of each layer over that of the one before. Default 1.2. */
  layerGrowth?: number;
  /** The tags that get layers. By default every wall: not the surround's sides, holes, or tags such as `inlet`. */
  layersOn?: string[];
  /**
   * `'hex-core'` fills the interior with boxes, and `'hex-dominant'` makes hexahedra that follow the shape; in a drawing
   * both give quadrilaterals. `'tetrahedra'` splits the layers' cells, in a drawing into triangles, for solvers that take
   * nothing else. Default `'mixed'`: tetrahedra, and prisms in the layers.
   */
  cells?: 'mixed' | 'tetrahedra' | HexahedralCells;
}

export type HexahedralCells = 'hex-core' | 'hex-dominant';

/** The options that promise something of tetrahedra, or of a surface that stays as it is. */
const NOT_WITH_HEXAHEDRA = ['embed', 'exactSurface', 'periodic', 'targetElements', 'coarsen', 'delaunay', 'radiusEdge'];

const needsLayers =
  (name: string) =>
  ({ boundaryLayers }: LayerOptions): string | false =>
    !boundaryLayers && `${name} needs boundary layers`;

export const LAYER_OPTIONS = {
  boundaryLayers: {
    type: numberThat(
      (x) => Number.isInteger(x) && x >= 0 && x <= MOST_LAYERS,
      `a whole number from 0 to ${MOST_LAYERS}`,
    ),
    placeholder: 'count',
    help: 'line the walls with so many layers of prisms',
    conflict: ({ boundaryLayers, order = 1, embed }: LayerOptions & { order?: number; embed?: boolean }) =>
      boundaryLayers !== 0 &&
      (order > 1 || embed) &&
      `boundaryLayers cannot go with ${embed ? 'an embedding' : `elements of order ${order}`}`,
  },
  firstLayer: {
    type: LENGTH,
    defaultText: 'a fifth of the edge length for all layers',
    help: 'the height of the layer on the wall',
    conflict: needsLayers('firstLayer'),
  },
  layerGrowth: {
    type: numberThat((x) => x >= 1 && x <= 10, 'from 1 to 10'),
    default: 1.2,
    placeholder: 'ratio',
    help: 'the height of each layer over that of the one before',
    conflict: needsLayers('layerGrowth'),
  },
  layersOn: {
    type: valueType(
      'words',
      (value) => Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === 'string'),
      'a list of tags',
    ),
    defaultText: 'every wall',
    placeholder: 'tags',
    help: 'the tags that get layers, with commas between',
    conflict: (options: LayerOptions & { exactSurface?: boolean }) =>
      needsLayers('layersOn')(options) ||
      (options.exactSurface && 'layersOn cannot go with an exact surface, since layers slide along the other faces'),
  },
  cells: {
    type: oneOf('mixed', 'tetrahedra', 'hex-core', 'hex-dominant'),
    default: 'mixed',
    placeholder: 'kind',
    help: 'hex-core or hex-dominant for hexahedra; tetrahedra to split the prisms of boundary layers',
    conflict: (options: LayerOptions & { order?: number }) => {
      const { cells, order = 1 } = options;
      const other = order > 1 ? `order ${order}` : firstSet(options, NOT_WITH_HEXAHEDRA);
      return asksForHexahedra(cells) && other !== undefined && `cells ${cells} cannot go with ${other}`;
    },
  },
} satisfies OptionTable<LayerOptions>;

/** Whether these options give cells other than tetrahedra. */
export function asksForMixedCells({ boundaryLayers, cells }: LayerOptions): boolean {
  return asksForHexahedra(cells) || (Boolean(boundaryLayers) && cells !== 'tetrahedra');
}

export function asksForHexahedra(cells: LayerOptions['cells']): cells is HexahedralCells {
  return cells === 'hex-core' || cells === 'hex-dominant';
}

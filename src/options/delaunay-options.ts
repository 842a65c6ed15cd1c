import type { OptionTable } from './definition.js';
import { type LayerOptions, asksForHexahedra } from './layer-options.js';
import { SWITCH, numberThat } from './values.js';

/** Options for a mesh whose Voronoi cells are the control volumes of a finite-volume method. */
export interface DelaunayOptions {
  /**
   * Makes every interior face locally Delaunay and leaves the boundary unencroached, so that no Voronoi area is negative.
   * Where that fails, a `not-delaunay` warning gives the place.
   */
  delaunay?: boolean;
  /** The most that an element's circumradius may be over its shortest edge; 1 or more. It implies `delaunay`. */
  radiusEdge?: number;
}

/** Options that shape elements by other rules, or that change them afterwards. */
export interface Rivals extends DelaunayOptions, Pick<LayerOptions, 'boundaryLayers' | 'cells'> {
  periodic?: string | readonly string[];
  layers?: number;
  maxStretch?: number;
  order?: number;
}

function rivalOf({
  periodic,
  boundaryLayers,
  cells,
  layers = 1,
  maxStretch = 1,
  order = 1,
}: Rivals): string | undefined {
  if (periodic?.length) return 'periodic sides';
  if (boundaryLayers) return 'boundary layers';
  if (asksForHexahedra(cells)) return `cells ${cells}`;
  if (layers > 1 || maxStretch > 1) return 'flat elements in thin walls';
  return order > 1 ? `elements of order ${order}` : undefined;
}

export const DELAUNAY_OPTIONS = {
  delaunay: {
    type: SWITCH,
    help: 'make the mesh Delaunay up to its boundary, for finite volumes on Voronoi cells',
    conflict: (options: Rivals) => rivalOf(options) && `delaunay cannot go with ${rivalOf(options)}`,
  },
  radiusEdge: {
    type: numberThat((x) => x >= 1 && x < Infinity, '1 or more'),
    placeholder: 'ratio',
    help: 'the same, with no circumradius over this many shortest edges',
    conflict: (options: Rivals) =>
      options.delaunay === false
        ? 'radiusEdge needs a Delaunay mesh, and delaunay is false'
        : rivalOf(options) && `radiusEdge cannot go with ${rivalOf(options)}`,
  },
} satisfies OptionTable<DelaunayOptions>;

export function asksForDelaunay({ delaunay, radiusEdge }: DelaunayOptions): boolean {
  return Boolean(delaunay) || radiusEdge !== undefined;
}

// A checked drawing at the working scale: its tolerances, its segments, and what they outline.
import type { Area, Clip, Drawing, Shape } from '../../base/drawing.js';
import { TetsmithError } from '../../base/errors.js';
import { PLANAR_OPTIONS, type PlanarOptions } from '../../options/planar-options.js';
import { type Frame, workingLength } from '../../options/settings.js';
import { checkEpsilon, frameOf } from '../../pipeline/intake.js';
import { closeGaps } from './gaps.js';
import { type Extent, extentOf } from './intake.js';
import { Linework, type Segment } from './linework.js';

/** Curves are flattened to this share of epsilon, which leaves most of it for the mesh. */
const FLATNESS = 1 / 32;
/** What is thinner than this share of epsilon is taken for rounding in the file. */
const NOISE = 1 / 100;
/** The spacing of the grid for snap rounding, where doubles are fine enough for it. */
const GRID = 2 ** -36;

/** A shape, one area of a clip, or the page. */
export interface Outline {
  isEvenOdd: boolean;
  /** The outlines of each of its clips. */
  clips: number[][];
  hides: boolean;
  /** The name of the region that it paints. */
  region?: string;
  shape?: Shape;
}

export interface Scene {
  drawing: Drawing;
  /** Whether nothing is filled, so that the lines decide what is inside, and stay in the mesh. */
  isLines: boolean;
  /** From the input's units to the working scale, and from there to the result's units. */
  frame: Frame;
  toResult: number;
  /** The general epsilon, and the least that holds anywhere. */
  epsilon: number;
  leastEpsilon: number;
  flatness: number;
  noise: number;
  grid: number;
  segments: Segment[];
  outlines: Outline[];
  /** The box to mesh all of, whose sides are the segments of an outline without a shape. */
  page?: Extent;
}

export function sceneOf(drawing: Drawing, options: PlanarOptions): Scene {
  const filled = drawing.shapes.filter((shape) => shape.fill !== undefined);
  const isLines = filled.length === 0;
  const shapes = isLines ? drawing.shapes : filled;
  const extent = extentOf(isLines ? shapes.map(({ paths }) => ({ paths })) : shapes);
  if (!(extent[0] < extent[2] && extent[1] < extent[3])) throw enclosesNothing();
  const { scale: factor = 1, sizing = {} } = options;
  const corners = Float64Array.of(extent[0], extent[1], 0, extent[2], extent[3], 0).map((x) => x * factor);
  const resultFrame = frameOf({ positions: corners, triangles: Uint32Array.of(0, 1, 1) });
  const frame = { ...resultFrame, scale: resultFrame.scale * factor };
  const epsilon = workingLength(options.epsilon ?? PLANAR_OPTIONS.epsilon.default, frame);
  const leastEpsilon = [...Object.values(sizing.parts ?? {}), ...Object.values(sizing.tags ?? {})].reduce(
    (least, label) => Math.min(least, workingLength(label.epsilon ?? Infinity, frame)),
    epsilon,
  );
  for (const each of [epsilon, leastEpsilon]) checkEpsilon(each, frame);
  // A coarse epsilon allows a coarse mesh, but is no reason to read the drawing less closely.
  const fineEpsilon = Math.min(leastEpsilon, workingLength(PLANAR_OPTIONS.epsilon.default, frame));

  const linework = new Linework(frame.scale, FLATNESS * fineEpsilon);
  const outlines: Outline[] = [];
  const stencils = new Map<Clip, number[]>();
  const add = (area: Area & { clips?: Clip[] }, rest: Partial<Outline>): number => {
    const clips = (isLines ? [] : (area.clips ?? [])).map((clip) => {
      if (!stencils.has(clip))
        stencils.set(
          clip,
          clip.map((part) => add(part, { hides: part.hides ?? false })),
        );
      return stencils.get(clip)!;
    });
    linework.addArea(area, outlines.length, !isLines);
    return outlines.push({ isEvenOdd: area.fillRule === 'evenodd', clips, hides: false, ...rest }) - 1;
  };
  for (const shape of shapes) add(shape, { shape, region: (options.regions && shape.name) || shape.fill });

  const page = options.inside === 'all' ? pageOf(drawing, extent, frame, options) : undefined;
  let farthest = Math.max(0, ...(page ?? []).map((x) => Math.abs(x * frame.scale)));
  for (const { ax, ay, bx, by } of linework.segments)
    farthest = Math.max(farthest, Math.abs(ax), Math.abs(ay), Math.abs(bx), Math.abs(by));
  const grid = Math.max(GRID, 2 ** Math.ceil(Math.log2(farthest) - 49));
  if (grid > fineEpsilon / 16)
    throw new TetsmithError('bad-input', 'the drawing reaches too far from the origin for its size; move it nearer');
  if (isLines && !drawing.holes) closeGaps(linework, epsilon, 4 * grid);
  if (page) {
    const [left, bottom, right, top] = page;
    add(
      {
        paths: [
          [
            [left, bottom, right, bottom],
            [right, bottom, right, top],
            [right, top, left, top],
            [left, top, left, bottom],
          ],
        ],
      },
      {},
    );
  }
  return {
    drawing,
    isLines,
    frame,
    toResult: 1 / resultFrame.scale,
    epsilon,
    leastEpsilon,
    flatness: FLATNESS * fineEpsilon,
    noise: Math.max(NOISE * fineEpsilon, 2 * grid),
    grid,
    segments: linework.segments,
    outlines,
    page: page?.map((x) => Math.round((x * frame.scale) / grid) * grid) as Extent | undefined,
  };
}

/** The drawing's own page, unless it has none or a padding is asked for. */
function pageOf({ page }: Drawing, extent: Extent, frame: Frame, { padding }: PlanarOptions): Extent {
  if (page && padding === undefined) return [...page.min, ...page.max];
  const margin = workingLength(padding ?? PLANAR_OPTIONS.padding.default, frame) / frame.scale;
  return extent.map((x, k) => (k < 2 ? x - margin : x + margin)) as Extent;
}

export function enclosesNothing(): TetsmithError {
  return new TetsmithError(
    'no-solid',
    'the drawing encloses nothing; if its outline has gaps, an --epsilon larger than they are closes them',
  );
}

// Turns a request for one soup into one for what the options make of it: materials, a Boolean, walls, a surround.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { boundingBox, boxDiagonal } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { checkEpsilon } from '../../pipeline/intake.js';
import { COMPOSE_OPTIONS, asksForComposing, surroundOf } from '../../options/compose-options.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { Warning } from '../../base/report.js';
import type { Request } from '../../pipeline/request.js';
import { resolveSettings, workingLength } from '../../options/settings.js';
import { uniformSizes } from '../../mesh/size-field.js';
import { Assembly, type Plan, emptyResult } from './assembly.js';
import { type Formula, boundOf, checkFormula } from './formula.js';
import { UNTAGGED, addName } from './join.js';
import { SURROUND, relabel } from './labels.js';
import { divideOverhang } from './overhang.js';
import { type Piece, select } from './pieces.js';
import { type SheetRule, isOnlySheets, separateSheets } from './sheets.js';
import { snapParts } from './snap.js';
import { SoupBuilder } from './soup-builder.js';
import { buildSurround } from './surround.js';
import { buildWall } from './walls.js';

/** The sides of a box around the parts are inlets and planes of symmetry, so they keep within this share of epsilon. */
const BOX_SHARE = 0.1;

/** In epsilons. A thinner wall could not be told from the sheet itself. */
const LEAST_THICKNESS = 0.01;
/** In epsilons. What a triangle moves comes off its envelope, so some must be left. */
const FARTHEST_SNAP = 0.9;
const NO_SHEETS: Warning = {
  code: 'doubtful-inside',
  message: 'every surface encloses something, so none was given a thickness; --shell makes walls of them all',
};

export interface ComposedRequest extends Request {
  /** What the operands of the soup stand for, where it has any. */
  plan?: Plan;
}

export function compose(plain: Request, formula: Formula | undefined, options: MeshOptions): ComposedRequest {
  if (!asksForComposing(formula, options)) return plain;
  const { thickness, keepSheets, regions } = options;
  const surround = surroundOf(options);
  if (formula !== undefined && regions)
    throw new TetsmithError('bad-option', 'regions cannot go with a Boolean, whose result is one solid');

  const { surface } = plain;
  const parts = splitIntoParts(plain, formula !== undefined || regions === true);
  const { focus, inputFrame, settings } = focusOn(plain, parts, formula, options);
  const frame = { ...inputFrame, scale: plain.frame.scale };
  const { epsilon } = settings;
  if (focus) for (const part of parts) part.piece = divideOverhang(part.piece, focus);
  const pieces = parts.map(({ piece }) => piece);
  const { moves, snaps = [] } =
    regions && parts.length > 1 ? snapParts(pieces, FARTHEST_SNAP * epsilon, surface.triangles.length / 3) : {};
  const tagNames = [...(surface.tags?.names ?? [UNTAGGED])];
  const tagOf = (origin: number): number => surface.tags?.ids[origin] ?? 0;
  const builder = new SoupBuilder();
  const add = (piece: Piece, tag = tagOf): number[] =>
    piece.origins.length > 0 ? [builder.add(piece, (origin) => [tag(origin), origin])] : [];

  const wallThickness = thickness === undefined ? 0 : workingLength(thickness, inputFrame);
  if (thickness !== undefined && !(wallThickness >= LEAST_THICKNESS * epsilon && wallThickness <= 10 * frame.diagonal))
    throw new TetsmithError(
      'bad-option',
      `thickness must be from a hundredth of epsilon to ten times the input's size`,
    );
  const rule: SheetRule = keepSheets ? 'unclosable' : options.shell ? 'all' : 'open';
  const preparing = { ...settings, sizes: uniformSizes(settings) };
  const sheetTags = new Map<number, number>();
  const sheetTagOf = (origin: number): number => {
    const tag = tagOf(origin);
    if (!sheetTags.has(tag)) sheetTags.set(tag, addName(tagNames, surface.tags ? `sheet_${tagNames[tag]}` : 'sheet'));
    return sheetTags.get(tag)!;
  };
  const kept: number[] = [];
  let hasSheets = false;
  const operandsOf = (piece: Piece): number[] => {
    if ((thickness === undefined && !keepSheets) || piece.origins.length === 0) return add(piece);
    const { sheets, rest } = separateSheets(piece, rule, preparing);
    hasSheets ||= sheets.origins.length > 0;
    if (keepSheets) kept.push(...add(sheets, sheetTagOf));
    const walls = keepSheets ? [] : Object.values(buildWall(sheets, wallThickness));
    return [rest, ...walls].flatMap((body) => add(select(body, () => true)));
  };
  const members = parts.map(({ name, piece }) => ({
    name,
    operands: operandsOf(piece),
    box: boundingBox(piece.positions),
    isSheet: parts.length > 1 && thickness === undefined && !keepSheets && isOnlySheets(piece, preparing),
  }));

  const regionNames = formula === undefined ? parts.map(({ name }) => name) : ['solid'];
  let reach: Float64Array | undefined = focus?.map((x, k) => x + (k < 3 ? -2 : 2) * (wallThickness + epsilon));
  let space: number | undefined;
  if (surround) {
    const points = reach ? cornersOfBox(reach) : builder.build().positions;
    const shape = buildSurround(
      surround,
      points,
      workingLength(options.padding ?? COMPOSE_OPTIONS.padding.default, inputFrame),
      epsilon,
    );
    const ids = shape.tags.map((name) => addName(tagNames, name));
    space = builder.add(shape, (side) => [ids[side], SURROUND]);
    reach &&= boundingBox(shape.positions);
    addName(regionNames, 'surround');
  }

  const { origins, ...soup } = builder.build();
  const { scale } = frame;
  const count = builder.operandCount;
  const offBox = surround === 'box' ? (1 - BOX_SHARE) * epsilon : 0;
  const warnings = thickness !== undefined && !hasSheets ? [NO_SHEETS] : [];
  const roles = { parts: members, formula, sheets: kept, surround: space };
  const isDrawn = (operand: number): boolean => operand !== space && !kept.includes(operand);
  const drawn =
    space === undefined
      ? undefined
      : new TriangleTree(
          soup.positions,
          soup.triangles.filter((_, i) => isDrawn(soup.operands[Math.floor(i / 3)])),
        );
  const plan = { ...roles, count, drawn, focus: reach, epsilon, scale, warnings, snaps };
  const tags = { ids: soup.tags, names: tagNames };
  const composed = { positions: soup.positions.map((x) => x / scale), triangles: soup.triangles, tags };
  return {
    surface: { ...composed, parts: partsOf(plain, origins), unit: surface.unit, space: surface.space },
    inputPositions: plain.inputPositions,
    strays: plain.strays,
    frame,
    inputFrame,
    settings,
    soup: {
      ...soup,
      spent: Float32Array.from(origins, (origin) => (origin === SURROUND ? offBox : (moves?.[origin] ?? 0))),
    },
    plan,
    regionRule: new Assembly(plan),
    tags,
    regionNames,
    binding: plain.binding,
    meshSteps: plain.meshSteps,
    resultSteps: [(mesh) => relabel(mesh, composed, origins, space !== undefined), ...plain.resultSteps],
  };
}

/** The input's parts, or all of it as one. */
function splitIntoParts({ surface, soup }: Request, byPart: boolean): { name: string; piece: Piece }[] {
  const origins = new Int32Array(soup.triangles.length / 3).map((_, t) => t);
  const whole = { positions: soup.positions, triangles: Int32Array.from(soup.triangles), origins };
  const { parts } = surface;
  if (!byPart || !parts) return [{ name: 'solid', piece: select(whole, () => true) }];
  const names: string[] = [];
  return parts.names.map((name, part) => ({
    name: names[addName(names, name)],
    piece: select(whole, (t) => parts.ids[t] === part),
  }));
}

/** Shares of the diagonal go by the box that can hold a Boolean's result, so that a huge cutter costs no detail. */
function focusOn(
  { inputFrame: whole, settings }: Request,
  parts: { piece: Piece }[],
  formula: Formula | undefined,
  options: MeshOptions,
): Pick<Request, 'inputFrame' | 'settings'> & { focus?: Float64Array } {
  if (formula === undefined) return { inputFrame: whole, settings };
  checkFormula(formula, parts.length);
  const margin = options.thickness === undefined ? 0 : workingLength(options.thickness, whole) / 2;
  const boxes = parts.map(({ piece }) => boundingBox(piece.positions).map((x, k) => x + (k < 3 ? -margin : margin)));
  const focus = boundOf(formula, boxes);
  if (![0, 1, 2].every((k) => focus[k] < focus[3 + k])) throw emptyResult(formula, false);
  const inputFrame = { ...whole, diagonal: boxDiagonal(focus) };
  const focused = resolveSettings(options, inputFrame);
  checkEpsilon(focused.epsilon, whole);
  return { focus, inputFrame, settings: focused };
}

function cornersOfBox(box: Float64Array): Float64Array {
  return new Float64Array(24).map((_, i) => box[(i % 3) + 3 * (((i / 3) >> (i % 3)) & 1)]);
}

/** The part that each triangle of the composed surface came from, for the options that name parts. */
function partsOf({ surface: { parts } }: Request, origins: Int32Array): Request['surface']['parts'] {
  if (!parts) return undefined;
  const names = [...parts.names];
  const surround = origins.includes(SURROUND) ? addName(names, 'surround') : 0;
  return { ids: Uint32Array.from(origins, (origin) => (origin === SURROUND ? surround : parts.ids[origin])), names };
}

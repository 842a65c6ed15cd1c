import { TetsmithError } from '../../base/errors.js';
import { type SurfaceInput, checkSurface } from '../../pipeline/intake.js';
import type { Combination } from './booleans.js';
import { DEEPEST_TREE, type Formula, type Operation } from './formula.js';
import { asOnePart, joinSurfaces } from './join.js';
import { IDENTITY, type Matrix, type Transform, determinant, matrixOf, multiply, transformed } from './transform.js';

/** A node of a CSG tree: the name of a surface, or an operation on other nodes. An object may carry a transform. */
export type CsgNode =
  | string
  | (Transform & { file: string })
  | (Transform & { operation: Operation | 'intersection' | 'difference' } & (
        { operands: CsgNode[] } | { left: CsgNode; right: CsgNode }
      ));

/** The root of a CSG tree, which may state the version of the format. */
export type CsgTree = CsgNode & { version?: 1 };

/** A checked tree: the surfaces that it places, and the formula over them. */
export interface FlatTree {
  leaves: { file: string; matrix: Matrix }[];
  formula: Formula;
}

/** The last two are fTetWild's words. */
const OPERATIONS = new Map<unknown, Operation>([
  ['union', 'union'],
  ['intersect', 'intersect'],
  ['subtract', 'subtract'],
  ['intersection', 'intersect'],
  ['difference', 'subtract'],
]);
const TRANSFORM_KEYS = ['scale', 'rotate', 'translate', 'matrix'];

/**
 * The combination that a tree of Booleans and transforms describes. `surfaces` holds the ones that it names.
 *
 * @example
 * const tree = { operation: 'subtract', operands: ['plate', { file: 'drill', translate: [5, 0, 0] }] };
 * const mesh = await tetrahedralize(csg(tree, { plate, drill }));
 */
export function csg(tree: CsgTree, surfaces: Readonly<Record<string, SurfaceInput>>): Combination {
  const { leaves, formula } = flattenTree(tree);
  const placed = leaves.map(({ file, matrix }) => {
    if (!Object.hasOwn(surfaces, file))
      refuse('the tree', `names ${JSON.stringify(file)}, which is not among the surfaces`);
    if (surfaces[file]?.formula !== undefined)
      refuse(JSON.stringify(file), 'is a combination; put its operation in the tree');
    return asOnePart(transformed(checkSurface(surfaces[file]), matrix), file);
  });
  return { ...joinSurfaces(placed), formula };
}

/** Checks a tree that may be anything. An error names the node by the keys that lead to it. */
export function flattenTree(tree: unknown): FlatTree {
  const leaves: FlatTree['leaves'] = [];
  const visit = (node: unknown, place: string, outer: Matrix, depth: number): Formula => {
    if (depth > DEEPEST_TREE) refuse('tree', `is more than ${DEEPEST_TREE} levels deep; "operands" takes any number`);
    const fields = typeof node === 'string' ? { file: node } : node;
    if (!isObject(fields)) refuse(place, 'must be the name of a file, or an object with a "file" or an "operation"');
    const own =
      'file' in fields ? ['file'] : 'operands' in fields ? ['operation', 'operands'] : ['operation', 'left', 'right'];
    if (depth === 0 && 'version' in fields && fields.version !== 1)
      refuse('tree.version', `is ${JSON.stringify(fields.version)}, and this tetsmith reads version 1`);
    const known = [...own, ...TRANSFORM_KEYS];
    const stray = Object.keys(fields).find((key) => !known.includes(key) && !(depth === 0 && key === 'version'));
    if (stray !== undefined) refuse(place, `has ${JSON.stringify(stray)}, where only ${known.join(', ')} can stand`);
    const matrix = multiply(outer, checkTransform(fields, place));
    if ('file' in fields) {
      if (typeof fields.file !== 'string' || fields.file === '') refuse(place, 'must name a file');
      return leaves.push({ file: fields.file, matrix }) - 1;
    }
    const operation = OPERATIONS.get(fields.operation);
    if (!operation)
      refuse(
        `${place}.operation`,
        `must be one of ${[...OPERATIONS.keys()].join(', ')}, not ${JSON.stringify(fields.operation) ?? 'missing'}`,
      );
    const child = (value: unknown, key: string): Formula => visit(value, `${place}.${key}`, matrix, depth + 1);
    if (!('operands' in fields))
      return { operation, operands: ['left', 'right'].map((key) => child(fields[key], key)) };
    if (!Array.isArray(fields.operands) || fields.operands.length === 0)
      refuse(`${place}.operands`, 'must list at least one node');
    return { operation, operands: fields.operands.map((operand, i) => child(operand, `operands[${i}]`)) };
  };
  return { formula: visit(tree, 'tree', IDENTITY, 0), leaves };
}

function checkTransform(fields: Record<string, unknown>, place: string): Matrix {
  const { scale, rotate, translate, matrix } = fields;
  const check = (key: string, isValid: boolean, expected: string): void => {
    if (fields[key] !== undefined && !isValid) refuse(`${place}.${key}`, `must be ${expected}`);
  };
  const isAboutAxis =
    isObject(rotate) &&
    Object.keys(rotate).length === 2 &&
    isNumbers(rotate.axis, 3) &&
    rotate.axis.some((x) => x !== 0) &&
    Number.isFinite(rotate.angle);
  check('scale', Number.isFinite(scale) || isNumbers(scale, 3), 'a number, or three');
  check(
    'rotate',
    isNumbers(rotate, 3) || isAboutAxis,
    'three angles in degrees, or { "axis": [x, y, z], "angle": degrees }',
  );
  check('translate', isNumbers(translate, 3), 'three numbers');
  check(
    'matrix',
    isNumbers(matrix, 12) || (isNumbers(matrix, 16) && matrix.slice(12).join() === '0,0,0,1'),
    '12 numbers row by row, or 16 that end in 0, 0, 0, 1',
  );
  check('matrix', (scale ?? rotate ?? translate) === undefined, 'the only transform of its node');
  const result = matrixOf(fields as Transform);
  if (determinant(result) === 0) refuse(place, 'has a transform that squashes it flat');
  return result;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isNumbers(value: unknown, count: number): value is number[] {
  return Array.isArray(value) && value.length === count && value.every(Number.isFinite);
}

function refuse(place: string, cause: string): never {
  throw new TetsmithError('bad-input', `${place} ${cause}`);
}

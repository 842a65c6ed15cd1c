import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IntList, indicesWhere } from '../../../kernel/arrays.js';
import { type RegionRule, type TrackedMesh } from '../../stages/classify/classify.js';
import { dropThinRegions } from '../../stages/classify/thin-regions.js';
import { TetsmithError } from '../../base/errors.js';
import { areaOf, faceCentreOf } from '../../mesh/geometry.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import type { Warning } from '../../base/report.js';
import { type Formula, evaluate } from './formula.js';
import { dropBooleanSlivers, dropFlakes } from './boolean-slivers.js';
import { type Overlap, layParts } from './materials.js';
import { closeMaterialGaps } from './material-gaps.js';
import type { Point } from '../../base/types.js';
import { shapeChanged } from '../../measure/shape.js';
import { tetOf } from '../../mesh/faces.js';
import { type RegionChange, changesBy } from '../../stages/classify/changes.js';
import { CONTACT, THINNEST_WALL } from '../../stages/prepare/thin-features.js';

/** In epsilons: the widest gap between materials that is closed, and the thickest wall that may be a sliver that a Boolean left. */
const WIDEST_GAP = 1.1;
const THICKEST_SLIVER = 0.5;
/** In epsilons, on average: the thickest loose piece between two tessellations of one surface that is dropped. */
const THICKEST_FLAKE = 2;
/** A face smaller than this many epsilons squared is a leftover of the cuts, and no sheet. */
const LEAST_SHEET = 1e-4;

/** What the operands of a soup stand for. */
export interface Plan {
  count: number;
  /**
   * Each part is the union of some operands: its own surface, and the walls around its sheets. One that is only a sheet
   * is not classified, since beside it the winding number is too near one half to be trusted.
   */
  parts: { name: string; operands: number[]; isSheet: boolean; box: Float64Array }[];
  /** Makes one region of the parts. Without it, each is a region. */
  formula: Formula | undefined;
  /** The operands that hold the sheets to keep, and the surround. */
  sheets: number[];
  surround: number | undefined;
  /** With a surround: the surfaces of the parts alone. */
  drawn: TriangleTree | undefined;
  /** The box that holds the result, where operands reach beyond it. */
  focus: Float64Array | undefined;
  epsilon: number;
  scale: number;
  warnings: Warning[];
  /** What parts have gained by being moved into contact. */
  snaps: RegionChange[];
}

/** The rule for regions that a plan describes. */
export class Assembly implements RegionRule {
  readonly count: number;
  readonly seamless: boolean = true;
  readonly sheets: number[];
  readonly focus: Float64Array | undefined;
  readonly surround: number | undefined;
  expected: TriangleTree | undefined;
  warnings: Warning[] = [];
  changes: RegionChange[] = [];
  readonly weldWidth: number;

  constructor(private readonly plan: Plan) {
    // With a count of one, the classifier would not tell the operand that holds only sheets from a solid.
    this.count = Math.max(plan.count, 2);
    this.sheets = plan.sheets;
    this.focus = plan.focus;
    this.surround = plan.surround === undefined ? undefined : (plan.formula === undefined ? plan.parts.length : 1) + 1;
    this.expected = plan.drawn;
    this.weldWidth = plan.formula === undefined ? WIDEST_GAP : 0;
  }

  /** Only the parts' boxes tell which is nested in which, so where they overlap this is a guess. */
  regionOf(solids: number[]): number {
    const { parts, formula, surround } = this.plan;
    const holds = (part: number): boolean =>
      !parts[part].isSheet && parts[part].operands.some((operand) => solids.includes(operand));
    let region = formula === undefined ? OUTSIDE : evaluate(formula, (part) => Uint8Array.of(+holds(part)))[0];
    for (let part = 0; formula === undefined && part < parts.length; part++)
      if (holds(part) && !(region > OUTSIDE && isWithin(parts[region - 1].box, parts[part].box))) region = part + 1;
    return region === OUTSIDE && surround !== undefined && solids.includes(surround) ? parts.length + 1 : region;
  }

  regions(solidOf: (operand: number) => Uint8Array, tracked: TrackedMesh): Int32Array {
    const { parts, formula, surround, epsilon } = this.plan;
    const { mesh } = tracked;
    const loose = new IntList();
    const partOf = (part: number): Uint8Array => {
      const { operands, isSheet } = parts[part];
      const isEmpty = isSheet || operands.length === 0;
      const solid = isEmpty ? new Uint8Array(mesh.tetCount) : evaluate({ operation: 'union', operands }, solidOf);
      if (formula !== undefined && !solid.includes(1)) this.warnings.push(emptyOperandWarning(part));
      for (const slot of looseFaces(tracked, operands, solid, epsilon)) loose.push(slot);
      return solid;
    };
    this.warnings = [...this.plan.warnings];
    if (formula === undefined) {
      for (const overlap of layParts(mesh, parts.length, partOf)) this.noteOverlap(overlap);
      if (parts.length > 1)
        this.changes = [...this.plan.snaps, ...changesBy(mesh, () => closeMaterialGaps(tracked, WIDEST_GAP * epsilon))];
      this.noteEmptyParts(mesh);
    } else {
      mesh.regions.set(evaluate(formula, partOf));
      // Between faces that coincide nothing was drawn. Any thicker sliver was, so its loss is measured.
      dropBooleanSlivers(tracked, CONTACT * epsilon);
      this.expected = outlineOf(mesh, loose.view());
      this.changes = changesBy(mesh, () => {
        dropFlakes(tracked, THICKEST_FLAKE * epsilon);
        dropBooleanSlivers(tracked, THICKEST_SLIVER * epsilon);
      });
      if (!mesh.regions.includes(1)) throw emptyResult(formula, loose.length > 0, this.changes.length > 0);
    }
    if (surround !== undefined) this.fillSurround(mesh, solidOf(surround), loose.view());
    return mesh.regions;
  }

  private noteOverlap({ part, under, share, at }: Overlap): void {
    const [name, other] = [part, under].map((i) => JSON.stringify(this.plan.parts[i].name));
    this.warnings.push(
      shapeChanged(
        `${name} loses ${Math.round(100 * share)}% of its volume to later parts, most of it to ${other}`,
        at.map((x) => x / this.plan.scale) as Point,
        `later parts win where they overlap, so put ${name} after ${other} to keep it whole`,
      ),
    );
  }

  private noteEmptyParts({ regions }: TetMesh): void {
    const { parts } = this.plan;
    const present = new Set(regions);
    const names = parts.filter((_, i) => !present.has(i + 1)).map(({ name }) => JSON.stringify(name));
    if (parts.length === 1 || names.length === 0) return;
    this.warnings.push({
      code: 'lost-input',
      message:
        `no element is of ${names.join(', ')}: such a part encloses nothing, or later parts cover it; ` +
        'pieces of one surface must be meshed with --one-solid',
    });
  }

  private fillSurround(mesh: TetMesh, space: Uint8Array, loose: Int32Array): void {
    const { epsilon, scale } = this.plan;
    const { regions } = mesh;
    dropThinRegions(mesh, THINNEST_WALL * epsilon);
    let area = 0;
    for (const slot of loose) if (regions[tetOf(slot)] === OUTSIDE) area += areaOf(mesh, slot);
    if (area > epsilon ** 2)
      this.warnings.push({
        code: 'lost-input',
        message: `sheets of area ${Number((area / scale ** 2).toPrecision(4))} enclose nothing and are left out; --keep-sheets keeps them as faces in the surround`,
      });
    for (let tet = 0; tet < mesh.tetCount; tet++)
      if (space[tet] && regions[tet] === OUTSIDE) regions[tet] = this.surround!;
  }
}

function isWithin(inner: Float64Array, outer: Float64Array): boolean {
  return inner.every((x, k) => (k < 3 ? x >= outer[k] : x <= outer[k])) && inner.some((x, k) => x !== outer[k]);
}

/** A plan's one solid, as a formula over its operands in place of its parts. */
export function formulaOverOperands({ parts, formula = 0, count }: Plan): Formula {
  const expand = (node: Formula): Formula => {
    if (typeof node !== 'number') return { ...node, operands: node.operands.map(expand) };
    // The operand after the last has no triangles, and stands for a part that has none.
    return { operation: 'union', operands: parts[node].operands.length > 0 ? parts[node].operands : [count] };
  };
  return expand(formula);
}

export function emptyOperandWarning(part: number): Warning {
  const message = `operand ${part + 1} encloses nothing, and counts as empty; --thickness gives a body to sheets`;
  return { code: 'lost-input', message };
}

export function emptyResult(formula: Formula, hasSheets: boolean, hadSlivers: boolean = false): TetsmithError {
  const causes = {
    union: 'no operand encloses anything',
    intersect: 'the operands have no volume in common',
    subtract: 'nothing is left of the first operand',
  };
  const cause = causes[typeof formula === 'number' ? 'union' : formula.operation];
  const rest = hadSlivers ? ', apart from slivers between surfaces that all but coincide' : '';
  const advice = hasSheets ? '; --thickness gives a body to the sheets among them' : '';
  return new TetsmithError('no-solid', `the result is empty: ${cause}${rest}${advice}`);
}

/** The faces that some operands cover although their solid is on neither side, and not within epsilon. */
function looseFaces(
  { mesh, trackedFaces, operands }: TrackedMesh,
  own: number[],
  solid: Uint8Array,
  epsilon: number,
): number[] {
  const [loose, bounding]: number[][] = [[], []];
  for (let at = 0; at < trackedFaces.length; at += 2) {
    const slot = trackedFaces[at];
    if (!own.includes(operands[trackedFaces[at + 1]])) continue;
    const sides = solid[tetOf(slot)] + solid[tetOf(mesh.neighbours[slot])];
    if (sides < 2) (sides === 0 ? loose : bounding).push(slot);
  }
  if (loose.length === 0) return loose;
  const boundary = treeOf(mesh, bounding);
  const centre = new Float64Array(3);
  return loose.filter((slot) => {
    faceCentreOf(mesh, slot, centre);
    return areaOf(mesh, slot) > LEAST_SHEET * epsilon ** 2 && boundary.nearest(centre, -1, epsilon, epsilon) < 0;
  });
}

/** The boundary of the solid, with some other faces. */
function outlineOf(mesh: TetMesh, others: Int32Array): TriangleTree {
  const outer = indicesWhere(4 * mesh.tetCount, (slot) => mesh.regions[tetOf(slot)] > mesh.regionBeyond(slot));
  return treeOf(mesh, [...outer, ...others]);
}

function treeOf(mesh: TetMesh, slots: number[]): TriangleTree {
  const triangles = new IntList();
  for (const slot of slots)
    triangles.push3(mesh.faceVertex(slot, 0), mesh.faceVertex(slot, 1), mesh.faceVertex(slot, 2));
  return new TriangleTree(mesh.positions, triangles.view());
}

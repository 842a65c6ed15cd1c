// Puts what `check` measured into words, and decides which of it fails a mesh.
import type { Fidelity } from '../../operations/check/fidelity.js';
import type { CellValidity } from '../../measure/cell-validity.js';
import type { Validity } from '../../measure/validity.js';
import type { Patch } from '../../base/report.js';
import { counted, figure, place } from '../../base/figures.js';

export interface Finding {
  code: string;
  /** A fault fails the check; anything else is only worth knowing. */
  isFault: boolean;
  message: string;
}

type Faults = CellValidity['faults'];

const FAULTS: Record<keyof Faults, (count: number, side: string) => string> = {
  inverted: (count) => `${counted(count, 'element is', 'elements are')} inverted`,
  flat: (count) => `${counted(count, 'element is', 'elements are')} flat`,
  folded: (count, side) => `${counted(count, `${side} has`, `${side}s have`)} overlapping elements on one side`,
  unmatched: (count) => `${counted(count, 'quadrilateral meets', 'quadrilaterals meet')} faces of another shape`,
  colliding: (count, side) =>
    `${counted(count, 'pair')} of boundary ${side}s cross or touch (an overlap, a hanging node or unmerged vertices)`,
  buried: (count) => `${counted(count, 'component lies', 'components lie')} inside another`,
};

export function* validityFindings(validity: Validity, side: 'face' | 'edge' = 'face'): Generator<Finding> {
  for (const [code, describe] of Object.entries(FAULTS)) {
    const { count, at } = (validity.faults as Partial<Faults>)[code as keyof Faults] ?? { count: 0 };
    if (at) yield { code, isFault: true, message: `${describe(count, side)}, the first at ${place(at)}` };
  }
  const { nonManifoldEdges: edges, nonManifoldVertices: vertices, unusedVertices: unused } = validity;
  if (edges + vertices > 0) {
    const message = `the boundary pinches at ${counted(edges, 'edge')} and ${counted(vertices, 'vertex', 'vertices')}`;
    yield { code: 'not-manifold', isFault: false, message };
  }
  if (unused > 0)
    yield { code: 'unused', isFault: false, message: `${counted(unused, 'vertex is', 'vertices are')} in no element` };
}

export function* fidelityFindings({ stray, lost, closed, shapeChanges }: Fidelity): Generator<Finding> {
  if (stray.length > 0) {
    const excuse = closed ? '' : '; the surface is not closed, so this may close its holes';
    yield { code: 'stray', isFault: closed, message: `boundary ${describePatches(stray, 'surface')}${excuse}` };
  }
  if (lost.length > 0) {
    const excuse = closed ? '' : '; the surface is not closed, so this may be a sheet that encloses nothing';
    yield { code: 'lost', isFault: closed, message: `surface ${describePatches(lost, 'solid')}${excuse}` };
  }
  for (const { code, message } of shapeChanges) yield { code, isFault: false, message };
}

function describePatches(patches: Patch[], from: string): string {
  const area = patches.reduce((sum, patch) => sum + patch.area, 0);
  const where = patches.length === 1 ? 'at' : `in ${counted(patches.length, 'piece')}, the largest at`;
  return `of area ${figure(area)} is farther than epsilon from the ${from}, ${where} ${place(patches[0].at)}`;
}

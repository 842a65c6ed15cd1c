import type { TetMesh } from '../../mesh/tet-mesh.js';
import { Collapser } from './collapse.js';
import type { Constraints } from './constraints.js';
import { Editor } from './editor.js';
import { Flipper } from './flip.js';
import { Ring } from './ring.js';
import { Smoother } from './smooth.js';
import { split } from './split.js';
import { Star } from './star.js';
import { MetricCosts } from './metric-costs.js';

/** The local operations on one mesh, with a star and a ring for their callers to gather into. */
export class Operations {
  readonly editor: Editor;
  readonly collapser: Collapser;
  readonly flipper: Flipper;
  readonly smoother: Smoother;
  readonly star: Star;
  readonly ring: Ring;

  constructor(
    readonly mesh: TetMesh,
    readonly constraints: Constraints,
    /** The cost of each tetrahedron, where that is known. */
    costs?: Float64Array,
  ) {
    const metric = constraints.metricField?.metricOn(mesh);
    const measure = constraints.costs ?? (metric && new MetricCosts(mesh, metric));
    const editor = (this.editor = new Editor(mesh, measure, costs, metric));
    this.collapser = new Collapser(editor, constraints);
    this.flipper = new Flipper(editor, constraints);
    this.smoother = new Smoother(editor, constraints);
    this.star = new Star(editor, constraints);
    this.ring = new Ring(editor, constraints);
  }

  /** Splits the edge ab, if there is one, at the share `t` of the way from a. Returns the new vertex, or -1. */
  splitEdge(a: number, b: number, t: number, limit: number, clearance: number = 0): number {
    const { mesh, ring } = this;
    const tet = mesh.findEdge(a, b);
    if (tet < 0 || !ring.gather(mesh.slotOf(tet, a), mesh.slotOf(tet, b))) return -1;
    return split(this.editor, this.constraints, ring, t, limit, clearance);
  }
}

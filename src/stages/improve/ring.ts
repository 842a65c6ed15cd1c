import { IntList } from '../../../kernel/arrays.js';
import { NO_SOURCE, OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import type { Constraints } from './constraints.js';
import type { Editor } from './editor.js';
import { isCreaseBetween } from './star.js';

/** The tetrahedra around one edge ab, in order: number i is a, b, `vertices[i]`, `vertices[i + 1]`, right-handed. */
export class Ring {
  a: number = -1;
  b: number = -1;
  readonly tets: IntList = new IntList();
  /** The first is repeated at the end. */
  readonly vertices: IntList = new IntList();
  /** For each face of the surface on the edge: the place of its third vertex in the ring, and its source. */
  readonly places: IntList = new IntList();
  readonly sources: IntList = new IntList();
  worstInside: number = 0.5;
  worstOutside: number = 0.5;
  private readonly mesh: TetMesh;

  constructor(
    private readonly editor: Editor,
    private readonly constraints: Constraints,
  ) {
    this.mesh = editor.mesh;
  }

  /** Takes the edge between two slots of one tetrahedron. Returns false if it lies on the hull, or in over `most`. */
  gather(from: number, to: number, most: number = this.mesh.tetCount): boolean {
    const { tets, vertices, places, mesh } = this;
    const { corners, neighbours, sources, regions } = mesh;
    const { costs } = this.editor;
    const a = (this.a = corners[from]);
    const b = (this.b = corners[to]);
    tets.clear();
    vertices.clear();
    places.clear();
    this.sources.clear();
    let inside = 0;
    let outside = 0;
    const step = from ^ to;
    // `behind` is the slot of the ring vertex that the walk leaves, and `ahead` that of the next.
    let behind = otherSlot(from, step === 3 ? 1 : step + 1);
    let ahead = otherSlot(behind, step);
    do {
      const tet = tetOf(behind);
      if (regions[tet] === OUTSIDE) outside = costs[tet] > outside ? costs[tet] : outside;
      else if (costs[tet] > inside) inside = costs[tet];
      if (sources[ahead] !== NO_SOURCE) {
        places.push(tets.length);
        this.sources.push(sources[ahead]);
      }
      tets.push(tet);
      vertices.push(corners[behind]);
      const next = neighbours[behind];
      if (next < 0 || tets.length > most) return false;
      const first = corners[otherSlot(next, 1)];
      const second = corners[otherSlot(next, 2)];
      behind = otherSlot(next, first !== a && first !== b ? 1 : second !== a && second !== b ? 2 : 3);
      ahead = next;
    } while (tetOf(behind) !== tetOf(from));
    vertices.push(vertices.items[0]);
    this.worstInside = inside;
    this.worstOutside = outside;
    return true;
  }

  isCrease(): boolean {
    const { places, vertices, sources } = this;
    if (places.length !== 2) return places.length > 0;
    const c = vertices.items[places.items[0]];
    const d = vertices.items[places.items[1]];
    return isCreaseBetween(this.mesh, this.constraints, this.a, this.b, c, d, sources.items[0], sources.items[1]);
  }
}

// What a file's elements hold beyond a surface, for when they turn out to be a mesh of the plane.
import type { TriangleMesh } from '../base/drawing.js';
import { UNNAMED_BODY, UNNAMED_FACE, oneLabel } from '../base/labels.js';
import type { Surface } from '../base/types.js';
import { boundaryOf } from '../mesh/triangle-edges.js';
import { List } from './lists.js';
import { grouped, type Source } from './source.js';

export class FlatCells {
  private readonly lines: [a: number, b: number, name: string][] = [];
  private readonly midNodes = new List(Uint32Array);
  private readonly sizes = new Set<number>();
  /** Each with the place of its first half among the surface's triangles. */
  private readonly quadrilaterals: { corners: number[]; at: number }[] = [];
  private count = 0;

  addLine([a, b]: number[], label: string | number): void {
    this.lines.push([a, b, String(label)]);
  }

  addTriangle(nodes: number[]): void {
    this.count++;
    this.sizes.add(nodes.length);
    for (let k = 3; k < nodes.length; k++) this.midNodes.push(nodes[k]);
  }

  addQuadrilateral(nodes: number[]): void {
    this.quadrilaterals.push({ corners: [...nodes], at: this.count });
    this.count += 2;
    this.sizes.add(nodes.length === 4 ? 3 : NaN);
  }

  /** Whether all faces are triangles of one order up to 3, or straight triangles and quadrilaterals, and all vertices have z = 0. */
  isFlat(positions: Float64Array, faceCount: number): boolean {
    const isOneOrder = this.sizes.size === 1 && [3, 6, 10].some((size) => this.sizes.has(size));
    return isOneOrder && this.count === faceCount && positions.every((x, i) => i % 3 < 2 || x === 0);
  }

  finish(surface: Surface, source: Source): TriangleMesh {
    const mesh = flatMeshOf(surface, this.lines, this.midNodes.toArray());
    const { quadrilaterals } = this;
    if (quadrilaterals.length === 0) return mesh;
    if (!source.options.keepCells) {
      source.warn(`quadrilaterals were split into triangles (${grouped(quadrilaterals.length)})`);
      return mesh;
    }
    const halves = new Set(quadrilaterals.flatMap(({ at }) => [at, at + 1]));
    const { ids } = mesh.regions;
    return {
      ...mesh,
      triangles: mesh.triangles.filter((_, corner) => !halves.has(Math.floor(corner / 3))),
      quadrilaterals: Uint32Array.from(quadrilaterals.flatMap(({ corners }) => corners)),
      regions: {
        ...mesh.regions,
        ids: Uint32Array.from([...ids.filter((_, t) => !halves.has(t)), ...quadrilaterals.map(({ at }) => ids[at])]),
      },
    };
  }
}

/** The groups of a flat surface are its regions. */
export function flatMeshOf(
  { positions, triangles, tags: groups, parts, unit }: Surface,
  lines: [a: number, b: number, name: string][] = [],
  mids: Uint32Array = new Uint32Array(0),
): TriangleMesh {
  const given = groups ?? parts ?? oneLabel(triangles.length / 3, UNNAMED_BODY);
  const isFree = !given.names.includes(UNNAMED_BODY);
  const regions = {
    ...given,
    names: given.names.map((name) => (isFree && name === UNNAMED_FACE ? UNNAMED_BODY : name)),
  };
  const { sides, boundary, tags } = boundaryOf({ triangles, regions }, lines);
  const mesh = { positions, triangles, boundary, regions, tags, ...(unit && { unit }) };
  if (mids.length === 0) return mesh;
  const more = (3 * mids.length) / triangles.length;
  const aSide = Math.floor(more / 3);
  const along = sides.flatMap((side) => {
    const first = more * Math.floor(side / 3) + aSide * (side % 3);
    return [...mids.subarray(first, first + aSide)];
  });
  return { ...mesh, midNodes: { triangles: mids, boundary: Uint32Array.from(along) } };
}

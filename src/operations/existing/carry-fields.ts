// Takes the fields of a mesh across to another mesh of the same solid.
import { squaredDistance } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { counted, figure } from '../../base/figures.js';
import { groupsOf } from '../../base/labels.js';
import type { Warning } from '../../base/report.js';
import type { Embedding, MeshField, VolumeMesh } from '../../base/types.js';
import { cornerOf, firstSlot, tetOf } from '../../mesh/faces.js';
import { embed } from '../../features/embedding/embed.js';

export type MeshFields = Pick<VolumeMesh, 'vertexFields' | 'cellFields'>;

/** A corner with less weight than this does not count toward the mark of a new vertex. */
const LEAST_WEIGHT = 1e-6;

export function checkFields({ vertexFields, cellFields }: MeshFields, vertices: number, cells: number): MeshFields {
  for (const [fields = [], count, items] of [
    [vertexFields, vertices, 'vertices'],
    [cellFields, cells, 'cells'],
  ] as const)
    for (const { name, components, values } of fields)
      if (!(Number.isInteger(components) && components > 0 && values?.length === components * count)) {
        const cause = `has ${values?.length ?? 'no'} values, and not ${components} for each of ${count} ${items}`;
        throw new TetsmithError('bad-input', `the field ${JSON.stringify(name)} ${cause}`);
      }
  return { vertexFields, cellFields };
}

/** Vertex fields are interpolated linearly, and a cell takes the values at its centre, from a cell of its own region. */
export function carryFields(from: VolumeMesh, to: VolumeMesh): { fields: MeshFields; warnings: Warning[] } {
  const fields: MeshFields = {};
  const warnings: Warning[] = [];
  if (from.vertexFields?.length) {
    const transfer = new VertexTransfer(from, to);
    fields.vertexFields = from.vertexFields.map((field) => ({
      ...field,
      values: field.isWhole && field.components === 1 ? transfer.marks(field, warnings) : transfer.interpolated(field),
    }));
  }
  if (from.cellFields?.length) {
    const hosts = hostCells(from, to);
    fields.cellFields = from.cellFields.map(({ values, components, ...rest }) => ({
      ...rest,
      components,
      values: new Float64Array(components * hosts.length).map(
        (_, i) => values[components * hosts[Math.floor(i / components)] + (i % components)],
      ),
    }));
  }
  return { fields, warnings };
}

function hostCells(from: VolumeMesh, to: VolumeMesh): Uint32Array {
  const hosts = new Uint32Array(to.tetrahedra.length / 4);
  const cellsOf = new Map<number, number[]>(
    groupsOf(from.regions).map(({ items }) => [from.regions.ids[items[0]], items]),
  );
  for (const { items } of groupsOf(to.regions)) {
    const old = cellsOf.get(to.regions.ids[items[0]])!;
    const tetrahedra = new Uint32Array(4 * old.length).map(
      (_, slot) => from.tetrahedra[4 * old[tetOf(slot)] + cornerOf(slot)],
    );
    const centres = new Float64Array(3 * items.length).map((_, i) => {
      const corners = to.tetrahedra.subarray(4 * items[Math.floor(i / 3)]).subarray(0, 4);
      return corners.reduce((sum, vertex) => sum + to.positions[3 * vertex + (i % 3)] / 4, 0);
    });
    embed({ positions: from.positions, tetrahedra }, centres).tetrahedra.forEach(
      (host, i) => (hosts[items[i]] = old[host]),
    );
  }
  return hosts;
}

class VertexTransfer {
  /** Four old vertices for each new one, and their weights. */
  private readonly corners: Uint32Array;
  private readonly weights: Float64Array;
  private backward: Embedding | undefined;

  /** A vertex just outside the old mesh is not extrapolated to, so that no value leaves the range that the field had. */
  constructor(
    private readonly from: VolumeMesh,
    private readonly to: VolumeMesh,
  ) {
    const { tetrahedra, weights } = embed(from, to.positions);
    this.corners = new Uint32Array(weights.length).map(
      (_, slot) => from.tetrahedra[4 * tetrahedra[tetOf(slot)] + cornerOf(slot)],
    );
    const inside = weights.map((weight) => (weight < 1e-12 ? 0 : weight));
    this.weights = inside.map(
      (weight, slot) =>
        weight /
        (inside[firstSlot(slot)] + inside[firstSlot(slot) + 1] + inside[firstSlot(slot) + 2] + inside[slot | 3]),
    );
  }

  interpolated({ components, values, isWhole }: MeshField): Float64Array {
    const { corners, weights } = this;
    return new Float64Array((components * corners.length) / 4).map((_, i) => {
      const first = 4 * Math.floor(i / components);
      let sum = 0;
      for (let slot = first; slot < first + 4; slot++)
        if (weights[slot] > 0) sum += weights[slot] * values[components * corners[slot] + (i % components)];
      return isWhole ? Math.round(sum) : sum;
    });
  }

  /**
   * Whole numbers mark vertices, and have no mean. A new vertex gets the mark that the old ones around it share, those
   * on the boundary if it lies there itself. A mark that this would lose, such as that of a single corner, goes to the
   * nearest vertex.
   */
  marks({ name, values }: MeshField, warnings: Warning[]): Float64Array {
    const { from, to, corners, weights } = this;
    const [wasOnBoundary, isOnBoundary] = [onBoundary(from), onBoundary(to)];
    const marks = new Float64Array(corners.length / 4).map((_, vertex) => {
      const near = [...corners.subarray(4 * vertex, 4 * vertex + 4)].filter(
        (_, k) => weights[4 * vertex + k] > LEAST_WEIGHT,
      );
      const alike = near.filter((old) => wasOnBoundary[old] || !isOnBoundary[vertex]);
      const [mark, ...others] = (alike.length > 0 ? alike : near).map((old) => values[old]);
      return others.every((other) => other === mark) ? mark : 0;
    });
    const { tetrahedra: hosts } = (this.backward ??= embed(to, from.positions));
    const pair = new Float64Array(6);
    let [moved, lost, farthest] = [0, 0, 0];
    for (const old of new Set(from.tetrahedra)) {
      const around = [...to.tetrahedra.subarray(4 * hosts[old], 4 * hosts[old] + 4)];
      if (values[old] === 0 || around.some((vertex) => marks[vertex] === values[old])) continue;
      pair.set(from.positions.subarray(3 * old, 3 * old + 3));
      const distanceTo = (vertex: number): number => (
        pair.set(to.positions.subarray(3 * vertex, 3 * vertex + 3), 3),
        Math.sqrt(squaredDistance(pair, 0, 1))
      );
      const [free] = around
        .filter((vertex) => marks[vertex] === 0 && isOnBoundary[vertex] >= wasOnBoundary[old])
        .sort((a, b) => distanceTo(a) - distanceTo(b));
      if (free === undefined) lost++;
      else {
        marks[free] = values[old];
        moved++;
        farthest = Math.max(farthest, distanceTo(free));
      }
    }
    const changes = [
      ...(moved > 0
        ? [
            `those of ${counted(moved, 'vertex', 'vertices')} went to the nearest new one, up to ${figure(farthest, 3)} away`,
          ]
        : []),
      ...(lost > 0 ? [`those of ${counted(lost, 'vertex', 'vertices')} found no new one`] : []),
    ];
    if (changes.length > 0)
      warnings.push({ code: 'lost-input', message: `of the marks ${JSON.stringify(name)}, ${changes.join(', and ')}` });
    return marks;
  }
}

function onBoundary({ positions, boundary }: VolumeMesh): Uint8Array {
  const flags = new Uint8Array(positions.length / 3);
  for (const vertex of boundary) flags[vertex] = 1;
  return flags;
}

import { isPlanar } from '../../base/drawing.js';
import type { AnyMesh } from '../elements.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { edgesOf } from '../../mesh/edges.js';
import { CELL_ARRAYS, Cells, isMixed } from '../../mesh/cells.js';
import type { Labels } from '../../base/types.js';
import { Sink } from '../sink.js';

const VALUES_PER_PIECE = 4096;

/** Writes flat arrays with indices from 0, ready for the typed arrays of a soft-body simulator. */
export function write(mesh: AnyMesh): Uint8Array[] {
  const sink = new Sink();
  const array = (before: string, values: Float64Array | Uint32Array): void => {
    sink.text(before);
    writeArray(sink, values);
  };
  const labels = (key: string, { names, ids }: Labels): void => {
    array(`,\n"${key}":{"names":${JSON.stringify(names)},"ids":`, ids);
    sink.text('}');
  };

  array('{\n"vertices":', mesh.positions);
  if (isPlanar(mesh)) {
    array(',\n"triangles":', mesh.triangles);
    if (mesh.quadrilaterals) array(',\n"quadrilaterals":', mesh.quadrilaterals);
    array(',\n"boundaryEdges":', mesh.boundary);
  } else {
    array(',\n"tetrahedra":', mesh.tetrahedra);
    const cells = new Cells(mesh);
    for (const { shape, corners } of cells.blocks)
      if (shape !== 'tetrahedron') array(`,\n"${CELL_ARRAYS[shape]}":`, corners);
    array(',\n"edges":', isMixed(mesh) ? edgesOfCells(cells) : edgesOf(mesh.tetrahedra).ends);
    array(',\n"surfaceTriangles":', mesh.boundary);
    if (mesh.boundaryQuadrilaterals) array(',\n"surfaceQuadrilaterals":', mesh.boundaryQuadrilaterals);
  }
  labels('regions', mesh.regions);
  labels('tags', mesh.tags);
  if (isPlanar(mesh) && mesh.midNodes) {
    array(',\n"triangleMidNodes":', mesh.midNodes.triangles);
    array(',\n"boundaryMidNodes":', mesh.midNodes.boundary);
  } else if (!isPlanar(mesh) && mesh.midNodes) {
    array(',\n"tetrahedronMidNodes":', mesh.midNodes.tetrahedra);
    array(',\n"surfaceMidNodes":', mesh.midNodes.boundary);
  }
  for (const [i, { pairs, ...period }] of (mesh.periodic ?? []).entries()) {
    array(`${i === 0 ? ',\n"periodic":[' : ',\n'}${JSON.stringify(period).slice(0, -1)},"pairs":`, pairs);
    sink.text(i === mesh.periodic!.length - 1 ? '}]' : '}');
  }
  for (const key of ['vertexFields', 'cellFields'] as const) {
    const fields = isPlanar(mesh) ? [] : (mesh[key] ?? []);
    fields.forEach(({ name, components, values }, i) => {
      array(
        `${i === 0 ? `,\n"${key}":[` : ','}{"name":${JSON.stringify(name)},"components":${components},"values":`,
        values,
      );
      sink.text(i === fields.length - 1 ? '}]' : '}');
    });
  }
  if (mesh.unit) sink.text(`,\n"unit":${JSON.stringify(mesh.unit)}`);
  if (mesh.space) sink.text(`,\n"space":${JSON.stringify(mesh.space)}`);
  sink.text('\n}\n');
  return sink.finish();
}

function edgesOfCells(cells: Cells): Uint32Array {
  const table = new IndexTable(2 * cells.count);
  const ends: number[] = [];
  cells.forEachSide((side) =>
    cells.loopOf(side).forEach((a, k, loop) => {
      // The two sides of a cell that meet at an edge run along it in opposite ways.
      const b = loop[(k + 1) % loop.length];
      if (a < b && table.claim(a, b, 0, ends.length) === ends.length) ends.push(a, b);
    }),
  );
  return Uint32Array.from(ends);
}

/** Writes nested objects whose leaves may be typed arrays too long for one string. */
export function writeData(data: object): Uint8Array[] {
  const sink = new Sink();
  const writeValue = (value: unknown): void => {
    if (value instanceof Float64Array || value instanceof Uint32Array) return writeArray(sink, value);
    if (typeof value !== 'object' || value === null) return sink.text(JSON.stringify(value));
    const isList = Array.isArray(value);
    sink.text(isList ? '[' : '{');
    Object.entries(value)
      .filter(([, item]) => item !== undefined)
      .forEach(([key, item], i) => {
        sink.text((i > 0 ? ',' : '') + (isList ? '' : `\n${JSON.stringify(key)}:`));
        writeValue(item);
      });
    sink.text(isList ? ']' : '}');
  };
  writeValue(data);
  sink.text('\n');
  return sink.finish();
}

function writeArray(sink: Sink, values: Float64Array | Uint32Array): void {
  sink.text('[');
  for (let i = 0; i < values.length; i += VALUES_PER_PIECE) {
    // JSON has no NaN and no infinity.
    sink.text(
      (i > 0 ? ',' : '') +
        values
          .subarray(i, i + VALUES_PER_PIECE)
          .join()
          .replace(/NaN|-?Infinity/g, 'null'),
    );
  }
  sink.text(']');
}

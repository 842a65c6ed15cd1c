import { type Group, distinctNames, groupsOf, namesOpening } from '../../base/labels.js';
import type { Labels, VolumeMesh } from '../../base/types.js';
import { boundaryLoops, cellOf, Cells } from '../../mesh/cells.js';
import { dropUnusedVertices } from '../../mesh/unused-vertices.js';
import { type OutputFile, outputNames } from '../outputs.js';
import { Sink } from '../sink.js';
import { asciiWord } from './names.js';

/** The names that meshing gives to the patches that close holes, and to the sides of a surround. */
const HOLE_OR_SURROUND = /^(hole|outer|[xyz]m(in|ax))[_\d]*$/;

/** The least that OpenFOAM's mesh tools insist on. */
const DICTIONARIES: Record<string, string> = {
  controlDict:
    'startFrom startTime;\nstartTime 0;\nstopAt endTime;\nendTime 1;\ndeltaT 1;\nwriteControl timeStep;\nwriteInterval 1;\nwritePrecision 17;\n',
  fvSchemes: ['ddt', 'grad', 'div', 'laplacian', 'interpolation', 'snGrad']
    .map((kind) => `${kind}Schemes {}\n`)
    .join(''),
  fvSolution: 'solvers {}\n',
};

/** So many entries of a list are written between two looks at the sink. */
const ENTRIES_AT_ONCE = 1 << 16;

export interface List {
  count: number;
  /** May be called more than once. */
  entries(): Iterable<string | number>;
}

/** A mesh as OpenFOAM lists it: the inner faces, sorted by owner and then by neighbour, and then those of each patch. */
export interface PolyMesh {
  points: List;
  faces: List;
  owner: List;
  neighbour: List;
  patches: { name: string; count: number }[];
  /** By the regions' own names. */
  cellZones: { name: string; cells: List }[];
  faceZones: { name: string; faces: List; flips: List }[];
}

/** Writes a case's `constant/polyMesh`: a patch for each outer tag, a face zone for each inner one, a cell zone for each region. */
export function writeFiles(given: VolumeMesh, name: string): OutputFile[] {
  // OpenFOAM takes an unused point for a fault.
  const mesh = dropUnusedVertices(given);
  const cells = new Cells(mesh);
  const twins = cells.findTwins();
  const inner = innerFaces(cells, twins);
  const sideOfFace = cells.findSides(boundaryLoops(mesh));
  const { patches, zones } = groupFaces(mesh.tags, (face) => twins[sideOfFace[face]] < 0);
  const faces = [inner, ...patches.map(({ items }) => items.map((face) => sideOfFace[face]))].flat();
  const faceOfSide = new Int32Array(twins.length);
  inner.forEach((side, face) => (faceOfSide[side] = face));
  const files = filesOf(name, {
    points: { count: mesh.positions.length / 3, entries: () => pointEntries([mesh.positions]) },
    faces: listOf(faces, (side) => loopText(cells.loopOf(side))),
    owner: listOf(faces, cellOf),
    neighbour: listOf(inner, (side) => cellOf(twins[side])),
    patches: patches.map(({ name, items }) => ({ name, count: items.length })),
    cellZones: groupsOf(mesh.regions).map(({ name, items }) => ({ name, cells: listOf(items, Number) })),
    faceZones: zones.map(({ name, items }) => ({
      name,
      faces: listOf(items, (face) => faceOfSide[Math.min(sideOfFace[face], twins[sideOfFace[face]])]),
      flips: listOf(items, (face) => Number(twins[sideOfFace[face]] < sideOfFace[face])),
    })),
  });
  return files.map((file) => ({ ...file, chunks: [...file.chunks] }));
}

/** The files of a case. Each is worked out only as it is read. */
export function filesOf(name: string, mesh: PolyMesh): OutputFile[] {
  const contents: Record<string, [type: string, write: (sink: Sink) => Iterable<Uint8Array>]> = {
    points: ['vectorField', (sink) => writeList(sink, mesh.points)],
    faces: ['faceList', (sink) => writeList(sink, mesh.faces)],
    owner: ['labelList', (sink) => writeList(sink, mesh.owner)],
    neighbour: ['labelList', (sink) => writeList(sink, mesh.neighbour)],
    boundary: [
      'polyBoundaryMesh',
      (sink) => {
        let start = mesh.neighbour.count;
        return writeEntries(sink, mesh.patches, ({ name, count }) => {
          const type = namesOpening(name) || HOLE_OR_SURROUND.test(name) ? 'patch' : 'wall';
          sink.text(`type ${type};\nnFaces ${count};\nstartFace ${start};\n`);
          start += count;
          return [];
        });
      },
    ],
    cellZones: [
      'regIOobject',
      (sink) => {
        const distinct = distinctNames('_');
        const zones = mesh.cellZones.map(({ name, cells }) => ({ name: distinct(asciiWord(name, 'region')), cells }));
        return writeEntries(sink, zones, ({ cells }) =>
          writeField(sink, 'type cellZone;\ncellLabels List<label>', cells),
        );
      },
    ],
    faceZones: [
      'regIOobject',
      (sink) =>
        writeEntries(sink, mesh.faceZones, function* ({ faces, flips }) {
          yield* writeField(sink, 'type faceZone;\nfaceLabels List<label>', faces);
          yield* writeField(sink, 'flipMap List<bool>', flips);
        }),
    ],
    // Empty, so that none is left over from an earlier mesh.
    pointZones: ['regIOobject', (sink) => writeList(sink, listOf([], String))],
  };
  function* chunksOf(object: string): Generator<Uint8Array> {
    const [type, write] = contents[object] ?? ['dictionary'];
    const sink = new Sink();
    sink.text(
      `// Written by tetsmith\nFoamFile\n{\nversion 2.0;\nformat ascii;\nclass ${type};\nobject ${object};\n}\n`,
    );
    if (write) yield* write(sink);
    else sink.text(DICTIONARIES[object]);
    yield* sink.finish();
  }

  return outputNames(name).map((path, i): OutputFile => {
    if (i === 0) return { name: path, chunks: [], onlyIfMissing: true };
    const object = path.slice(path.lastIndexOf('/') + 1);
    return { name: path, chunks: chunksOf(object), onlyIfMissing: object in DICTIONARIES };
  });
}

/** Each inner face as a side of the lower of its two cells, sorted by that cell and then by the other. */
function innerFaces(cells: Cells, twins: Int32Array): number[] {
  const sides: number[] = [];
  cells.forEachSide((side) => twins[side] > side && sides.push(side));
  return sides.sort((a, b) => cellOf(a) - cellOf(b) || twins[a] - twins[b]);
}

/** The outer and the inner faces of each tag that has any, under names that OpenFOAM takes. */
export function groupFaces(tags: Labels, isOuter: (face: number) => boolean): Record<'patches' | 'zones', Group[]> {
  const distinct = distinctNames('_');
  const groups = groupsOf(tags).map((group) => ({ ...group, name: distinct(asciiWord(group.name, 'tag')) }));
  const those = (isWanted: (face: number) => boolean): Group[] =>
    groups.map((group) => ({ ...group, items: group.items.filter(isWanted) })).filter(({ items }) => items.length > 0);
  return { patches: those(isOuter), zones: those((face) => !isOuter(face)) };
}

export function loopText(loop: number[]): string {
  return `${loop.length}(${loop.join(' ')})`;
}

export function* pointEntries(pieces: Iterable<Float64Array>): Generator<string> {
  for (const p of pieces) for (let at = 0; at < p.length; at += 3) yield `(${p[at]} ${p[at + 1]} ${p[at + 2]})`;
}

export function listOf(items: number[], entry: (item: number) => string | number): List {
  return {
    count: items.length,
    *entries() {
      for (const item of items) yield entry(item);
    },
  };
}

function* writeList(sink: Sink, { count, entries }: List): Generator<Uint8Array> {
  sink.text(`${count}\n(\n`);
  let written = 0;
  for (const entry of entries()) {
    sink.text(`${entry}\n`);
    if (++written % ENTRIES_AT_ONCE === 0) yield* sink.drain();
  }
  sink.text(')\n');
}

function* writeField(sink: Sink, head: string, list: List): Generator<Uint8Array> {
  sink.text(`${head}\n`);
  yield* writeList(sink, list);
  sink.text(';\n');
}

function* writeEntries<Entry extends { name: string }>(
  sink: Sink,
  entries: Entry[],
  body: (entry: Entry) => Iterable<Uint8Array>,
): Generator<Uint8Array> {
  sink.text(`${entries.length}\n(\n`);
  for (const entry of entries) {
    sink.text(`${entry.name}\n{\n`);
    yield* body(entry);
    sink.text('}\n');
  }
  sink.text(')\n');
}

import { distinctNames, groupsOf, namesOpening } from '../../base/labels.js';
import type { VolumeMesh } from '../../base/types.js';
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

/** Writes a case's `constant/polyMesh`: a patch for each outer tag, a face zone for each inner one, a cell zone for each region. */
export function writeFiles(given: VolumeMesh, name: string): OutputFile[] {
  // OpenFOAM takes an unused point for a fault.
  const mesh = dropUnusedVertices(given);
  const cells = new Cells(mesh);
  const twins = cells.findTwins();
  const inner = innerFaces(cells, twins);
  const { patches, zones } = groupFaces(mesh, cells, twins);
  const faces = [inner, ...patches.map(({ sides }) => sides)].flat();
  const faceOfSide = new Int32Array(twins.length);
  inner.forEach((side, face) => (faceOfSide[side] = face));

  const contents: Record<string, [type: string, write: (sink: Sink) => void]> = {
    points: [
      'vectorField',
      (sink) =>
        writeList(sink, mesh.positions.length / 3, (i) => `(${mesh.positions.subarray(3 * i, 3 * i + 3).join(' ')})`),
    ],
    faces: ['faceList', (sink) => writeList(sink, faces.length, (i) => loopText(cells.loopOf(faces[i])))],
    owner: ['labelList', (sink) => writeList(sink, faces.length, (i) => cellOf(faces[i]))],
    neighbour: ['labelList', (sink) => writeList(sink, inner.length, (i) => cellOf(twins[inner[i]]))],
    boundary: [
      'polyBoundaryMesh',
      (sink) => {
        let start = inner.length;
        writeEntries(sink, patches, ({ name, sides }) => {
          sink.text(
            `type ${namesOpening(name) || HOLE_OR_SURROUND.test(name) ? 'patch' : 'wall'};\nnFaces ${sides.length};\nstartFace ${start};\n`,
          );
          start += sides.length;
        });
      },
    ],
    cellZones: [
      'regIOobject',
      (sink) => {
        const distinct = distinctNames('_');
        const groups = groupsOf(mesh.regions).map(({ name, items }) => ({
          name: distinct(asciiWord(name, 'region')),
          items,
        }));
        writeEntries(sink, groups, ({ items }) => {
          sink.text('type cellZone;\n');
          writeField(sink, 'cellLabels List<label>', items);
        });
      },
    ],
    faceZones: [
      'regIOobject',
      (sink) =>
        writeEntries(sink, zones, ({ sides }) => {
          sink.text('type faceZone;\n');
          writeField(
            sink,
            'faceLabels List<label>',
            sides.map((side) => faceOfSide[Math.min(side, twins[side])]),
          );
          writeField(
            sink,
            'flipMap List<bool>',
            sides.map((side) => Number(twins[side] < side)),
          );
        }),
    ],
    // Empty, so that none is left over from an earlier mesh.
    pointZones: ['regIOobject', (sink) => writeList(sink, 0, String)],
  };

  return outputNames(name).map((path, i): OutputFile => {
    if (i === 0) return { name: path, chunks: [], onlyIfMissing: true };
    const object = path.slice(path.lastIndexOf('/') + 1);
    const [type, write] = contents[object] ?? ['dictionary', (sink: Sink) => sink.text(DICTIONARIES[object])];
    const sink = new Sink();
    sink.text(
      `// Written by tetsmith\nFoamFile\n{\nversion 2.0;\nformat ascii;\nclass ${type};\nobject ${object};\n}\n`,
    );
    write(sink);
    return { name: path, chunks: sink.finish(), onlyIfMissing: type === 'dictionary' };
  });
}

/** Each inner face as a side of the lower of its two cells, sorted by that cell and then by the other. */
function innerFaces(cells: Cells, twins: Int32Array): number[] {
  const sides: number[] = [];
  cells.forEachSide((side) => twins[side] > side && sides.push(side));
  return sides.sort((a, b) => cellOf(a) - cellOf(b) || twins[a] - twins[b]);
}

interface FaceGroup {
  name: string;
  sides: number[];
}

function groupFaces(mesh: VolumeMesh, cells: Cells, twins: Int32Array): { patches: FaceGroup[]; zones: FaceGroup[] } {
  const sideOfFace = cells.findSides(boundaryLoops(mesh));
  const distinct = distinctNames('_');
  const groups = groupsOf(mesh.tags).map(({ name, items }) => ({
    name: distinct(asciiWord(name, 'tag')),
    sides: items.map((face) => sideOfFace[face]),
  }));
  const those = (isWanted: (side: number) => boolean): FaceGroup[] =>
    groups.map(({ name, sides }) => ({ name, sides: sides.filter(isWanted) })).filter(({ sides }) => sides.length > 0);
  return { patches: those((side) => twins[side] < 0), zones: those((side) => twins[side] >= 0) };
}

function loopText(loop: number[]): string {
  return `${loop.length}(${loop.join(' ')})`;
}

function writeList(sink: Sink, count: number, entry: (i: number) => string | number): void {
  sink.text(`${count}\n(\n`);
  for (let i = 0; i < count; i++) sink.text(`${entry(i)}\n`);
  sink.text(')\n');
}

function writeField(sink: Sink, head: string, values: number[]): void {
  sink.text(`${head}\n`);
  writeList(sink, values.length, (i) => values[i]);
  sink.text(';\n');
}

function writeEntries<Entry extends { name: string }>(
  sink: Sink,
  entries: Entry[],
  body: (entry: Entry) => void,
): void {
  sink.text(`${entries.length}\n(\n`);
  for (const entry of entries) {
    sink.text(`${entry.name}\n{\n`);
    body(entry);
    sink.text('}\n');
  }
  sink.text(')\n');
}

import type { Command } from 'commander';
import { TetsmithError } from '../../../base/errors.js';
import { measureCells } from '../../../measure/cell-quality.js';
import { checkCells } from '../../../measure/cell-validity.js';
import { CELL_ARRAYS, CELL_SHAPES, isMixed } from '../../../mesh/cells.js';
import { splitCells } from '../../../mesh/split-cells.js';
import { countsOf } from '../conversion.js';
import { type Counts, partsText } from '../summary.js';
import type { VolumeMesh } from '../../../base/types.js';
import type { SeamCounts } from '../../../measure/seams.js';
import type { Fidelity } from '../../../operations/check/fidelity.js';
import { measureQuality, worstElements } from '../../../measure/quality.js';
import { findDelaunayFaults } from '../../../measure/delaunay.js';
import { checkValidity } from '../../../measure/validity.js';
import type { CellQuality, Distribution, Quality } from '../../../base/report.js';
import { isUntangled, judgeDelaunay } from '../delaunay-verdict.js';
import { EXIT } from '../exit-codes.js';
import { columns, counted, figure, place, whole } from '../../../base/figures.js';
import { type Finding, fidelityFindings, validityFindings } from '../findings.js';
import { ANY_MESH_FLAGS, IMAGE_FLAGS, READ_FLAGS, addExamples, addFlags, collect } from '../flags.js';
import { histogramLines } from '../histogram.js';
import { naming, readInput } from '../inputs.js';
import { printJson, printLines } from '../print.js';

const WORST_SHOWN = 5;
/** The flags of meshing that bear on the distances. The others are taken too, so that a command line can be pasted. */
// prettier-ignore
const TELLING = ['--epsilon', '--epsr', '--scale', '--sizing', '--thickness', '--shell', '--keep-sheets', '--regions', '--one-solid', '--surround', '--only-surround', '--defeature', '--iso', '--below'];

/** The flags of meshing that ask more of the mesh here. */
const DEMANDS: Record<string, string> = {
  '--delaunay': 'fail a mesh that is not Delaunay up to its boundary; with --json, list each face at fault',
  '--radius-edge': 'the same, and fail it if a circumradius is over this many shortest edges',
};

const MEASURES: Record<keyof Quality, string> = {
  dihedral: 'dihedral angle',
  energy: 'AMIPS energy',
  radiusRatio: 'radius ratio',
  radiusEdge: 'radius-edge ratio',
  volume: 'volume',
};

const CELL_MEASURES: Record<keyof CellQuality, string> = {
  nonOrthogonality: 'non-orthogonality',
  skewness: 'skewness',
  aspectRatio: 'aspect ratio',
};

interface Flags {
  against?: string[];
  histograms?: boolean;
  quiet?: boolean;
  json?: boolean;
}

/** The measures of `CellQuality` are left out for a mesh that is checked part by part. */
interface Verdict extends Counts, Partial<CellQuality>, Partial<SeamCounts> {
  file: string;
  valid: boolean;
  findings: Finding[];
  components: number;
  volume: number;
  /** Of the tetrahedra, if there are any. */
  quality?: Quality;
  worst: ReturnType<typeof worstElements>;
  delaunay?: object;
  distances?: Fidelity;
}

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith check part.msh', 'orientation, overlap and quality'],
    ['tetsmith check part.msh --against part.stl', 'and the distances to a surface'],
    ['tetsmith check air.msh --against a.stl b.stl --surround box', 'with the inputs and flags that it was made with'],
  ]);
  command
    .usage('MESH [--against INPUT...] [options]')
    .argument('<MESH>', 'a mesh of tetrahedra, prisms, pyramids or hexahedra, or of triangles in the plane')
    .argument('[INPUT...]', 'more files for --against')
    .option('--against <surface>', 'measure both distances to this input; any flag of meshing may follow', collect)
    .option('--histograms', 'draw the distribution of every measure, not only of the angles')
    .option('-q, --quiet', 'print only faults')
    .option('--json', 'print everything as JSON');
  const meshOptions = addFlags(command, { ...ANY_MESH_FLAGS, heading: 'With --against:' });
  const levelOptions = addFlags(command, { ...IMAGE_FLAGS, heading: 'With --against:' });
  for (const flag of command.options) if (flag.helpGroupHeading && !TELLING.includes(flag.long!)) flag.hideHelp();
  for (const flag of command.options)
    if (flag.long! in DEMANDS)
      Object.assign(flag.hideHelp(false).helpGroup('Options:'), { description: DEMANDS[flag.long!] });
  const readOptions = addFlags(command, READ_FLAGS);

  command.action(async (file: string, more: string[], { against, histograms, quiet, json }: Flags) => {
    const [options, level] = [await meshOptions(), await levelOptions()];
    const given = command.options.find(
      (flag) => TELLING.includes(flag.long!) && flag.attributeName() in command.opts(),
    );
    if (!against && given) throw new TetsmithError('bad-option', `${given.long} needs --against SURFACE`);
    if (!against && more.length > 0)
      throw new TetsmithError(
        'bad-option',
        `${more[0]}: one mesh is checked at a time, and its inputs follow --against`,
      );
    const read = { ...(await readOptions()), keepCells: true };
    const parted = /\.pvtu$/i.test(file)
      ? await (await import('../check-parts.js')).checkPieces(file, read, WORST_SHOWN)
      : undefined;
    const { volume: mesh, planar } = parted ? { volume: parted.cones, planar: undefined } : await readInput(file, read);
    const inputs = [...(against ?? []), ...more];
    const sources = against && (await import('../mesh-source.js'));
    const source = await sources?.readMeshSource({ inputs, mesh: options, level, read: await readOptions() });
    if (planar)
      return (await import('../drawing-files.js')).checkTriangleFile(file, planar, {
        against: source,
        options,
        quiet,
        json,
      });
    if (!mesh) throw new TetsmithError('bad-input', `${file}: holds no tetrahedra; tetsmith info describes a surface`);

    const { positions, tetrahedra } = mesh;
    const validity =
      parted?.validity ?? (isMixed(mesh) ? checkCells(positions, mesh) : checkValidity(positions, tetrahedra));
    const distances =
      source &&
      (await naming(inputs, async () => {
        const drawn = await source.drawn();
        const { measureFidelity } = await import('../../../operations/check/fidelity.js');
        return measureFidelity(isMixed(mesh) ? splitCells(mesh).mesh : mesh, drawn.surface, drawn.options);
      }));
    const measures = parted?.measures ?? measuresOf(mesh);
    const ratio = measures.quality?.radiusEdge;
    const isPlain = ratio && !parted && !isMixed(mesh) && !mesh.midNodes && isUntangled(validity);
    const delaunay = judgeDelaunay('face', options, isPlain ? { faults: findDelaunayFaults(mesh), ratio } : undefined);
    const findings = [
      ...validityFindings(validity),
      ...(parted?.findings ?? []),
      ...(distances ? fidelityFindings(distances) : []),
      ...delaunay.findings,
    ];
    const faults = findings.filter(({ isFault }) => isFault);
    const verdict: Verdict = {
      file,
      valid: faults.length === 0,
      findings,
      ...(parted?.counts ?? countsOf(mesh)),
      ...{ ...validity, boundary: undefined },
      ...measures,
      delaunay: delaunay.facts,
      distances,
    };
    if (json) printJson(verdict);
    else if (!quiet) printLines(describe(verdict, delaunay.text, histograms));
    else if (!verdict.valid) printLines(faults.map(({ message }) => `${file}: ${message}`));
    if (!verdict.valid) process.exitCode = EXIT.fault;
  });
}

function measuresOf(mesh: VolumeMesh): Pick<Verdict, 'volume' | 'quality' | 'worst'> & CellQuality {
  const { positions, tetrahedra } = mesh;
  const { volume, ...cellQuality } = measureCells(positions, mesh);
  return {
    volume,
    ...(tetrahedra.length > 0 && measureQuality(positions, tetrahedra)),
    ...cellQuality,
    ...(isMixed(mesh) && { volume }),
    worst: worstElements(positions, tetrahedra, WORST_SHOWN),
  };
}

function describe(verdict: Verdict, delaunay?: string, histograms?: boolean): string[] {
  const { quality, distances, findings } = verdict;
  const kinds = CELL_SHAPES.map((shape) => CELL_ARRAYS[shape]).filter((kind) => verdict[kind]);
  const facts = [
    ...kinds.map((kind) => [kind, whole(verdict[kind]!)]),
    ['vertices', whole(verdict.vertices)],
    ...(verdict.parts
      ? [
          ['parts', partsText(verdict.parts)],
          ['seams', `${whole(verdict.seams!)}, of ${counted(verdict.seamFaces!, 'face')}`],
        ]
      : []),
    ['components', whole(verdict.components)],
    ['boundary', findings.some(({ code }) => code === 'not-manifold') ? 'not a manifold' : 'a manifold'],
    ['volume', figure(verdict.volume, 6)],
    ...(delaunay ? [['Delaunay', delaunay]] : []),
  ];
  if (distances)
    facts.push(
      ['boundary to surface', figure(distances.boundaryToInput, 3)],
      ['surface to solid', figure(distances.inputToSolid, 3)],
      ['epsilon', figure(distances.epsilon, 3)],
      ...(distances.surround === undefined
        ? []
        : [['left out', `the region ${JSON.stringify(distances.surround)}, as the space around the input`]]),
    );
  const faults = findings.filter(({ isFault }) => isFault).length;
  return [
    ...columns(facts),
    '',
    ...(verdict.skewness ? describeCells(verdict as CellQuality) : []),
    ...(quality ? describeTetrahedra(quality, verdict.worst, histograms) : []),
    ...findings.map(({ isFault, message }) => `${isFault ? 'fault' : 'note'}: ${message}`),
    `${verdict.file}: ${verdict.valid ? 'valid' : counted(faults, 'fault')}`,
  ];
}

function describeCells(quality: CellQuality): string[] {
  const rows = Object.entries(CELL_MEASURES).map(([key, name]) => {
    const { mean, max, worstAt } = quality[key as keyof CellQuality];
    return [`  ${name}`, figure(mean), figure(max), place(worstAt)];
  });
  return [...columns([['finite volumes', 'mean', 'most', 'worst at'], ...rows]), ''];
}

function describeTetrahedra(quality: Quality, worst: Verdict['worst'], histograms?: boolean): string[] {
  const measures = Object.keys(MEASURES) as (keyof Quality)[];
  const spread = ({ min, mean, max, worstAt }: Distribution): string[] => [
    ...[min, mean, max].map((x) => figure(x)),
    place(worstAt),
  ];
  return [
    ...columns([
      ['tetrahedra', 'least', 'mean', 'most', 'worst at'],
      ...measures.map((key) => [MEASURES[key], ...spread(quality[key])]),
    ]),
    ...(histograms ? measures : measures.slice(0, 1)).flatMap((key) => [
      '',
      MEASURES[key],
      ...histogramLines(quality[key], key === 'dihedral' ? '°' : '').map((line) => `  ${line}`),
    ]),
    '',
    ...columns([
      ['worst elements', 'angle', 'energy', 'at'],
      ...worst.map(({ element, dihedral, energy, at }) => [
        `  ${element + 1}`,
        `${figure(dihedral, 3)}°`,
        figure(energy),
        place(at),
      ]),
    ]),
    '',
  ];
}

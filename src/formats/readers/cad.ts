import { indexOfText } from '../bytes.js';
import { distinctNames, UNNAMED_BODY } from '../../base/labels.js';
import { stepStart } from '../detect.js';
import type { Geometry } from '../model.js';
import { CUT_SHORT, grouped, type Source } from '../source.js';
import { SurfaceBuilder } from '../surface-builder.js';

/** A variable, so that neither the compiler nor a bundler needs the optional package. */
const PACKAGE = 'occt-import-js';
/**
 * The chord error as a share of the model's mean side, and the turn per facet in radians. Open CASCADE passes that error
 * up to twofold on a sphere, which this leaves within a fifth of the default envelope.
 */
const TESSELLATION = { linearDeflectionType: 'bounding_box_ratio', linearDeflection: 1.5e-4, angularDeflection: 0.3 };
const UNIT = 'millimeter';

interface CadMesh {
  name: string;
  attributes: { position: { array: number[] } };
  index: { array: number[] };
  brep_faces: { first: number; last: number }[];
}

type Importer = Record<'ReadStepFile' | 'ReadIgesFile', (bytes: Uint8Array, options: object) => { meshes?: CadMesh[] }>;

/** Reads STEP and IGES through Open CASCADE. The faces are tagged 1, 2, 3 and so on, through all bodies. */
export async function read(file: Uint8Array, source: Source): Promise<Geometry> {
  const start = stepStart(file);
  const isStep = start >= 0;
  const bytes = file.subarray(Math.max(start, 0));
  if (isStep && indexOfText(bytes, 'END-ISO-10303-21') < 0) source.fail(`ends before "END-ISO-10303-21"; ${CUT_SHORT}`);
  const importer = await loadImporter(source);
  let meshes: CadMesh[] | undefined;
  try {
    ({ meshes } = importer[isStep ? 'ReadStepFile' : 'ReadIgesFile'](bytes, { ...TESSELLATION, linearUnit: UNIT }));
  } catch {
    // Open CASCADE's exceptions arrive as bare pointers, which say no more than the message below.
  }
  if (!meshes?.length) source.fail('Open CASCADE finds no surface in it; export it again, or as STL');

  const builder = new SurfaceBuilder(source);
  const distinct = distinctNames(' ');
  let faces = 0;
  for (const { name, attributes, index, brep_faces: ranges } of meshes) {
    const offset = builder.vertexCount;
    for (const coordinate of attributes.position.array) builder.coordinates.push(coordinate);
    builder.usePart(distinct(name || UNNAMED_BODY));
    for (const { first, last } of ranges) {
      builder.useGroup(++faces);
      if (last < first) source.warn(`its face ${grouped(faces)} could not be triangulated and was left out`);
      for (let at = 3 * first; at <= 3 * last; at += 3) {
        builder.triangle(offset + index.array[at], offset + index.array[at + 1], offset + index.array[at + 2]);
      }
    }
  }
  return { surface: { ...builder.finish(), unit: UNIT } };
}

async function loadImporter(source: Source): Promise<Importer> {
  const library = await import(/* @vite-ignore */ PACKAGE).catch(() =>
    source.fail(`STEP and IGES need an optional package; run "npm install ${PACKAGE}" where tetsmith is installed`),
  );
  const silent = (): void => {};
  return library.default({ print: silent, printErr: silent });
}

import type { Command } from 'commander';
import { TetsmithError } from '../../../base/errors.js';
import { ANY_MESH_FLAGS, IMAGE_FLAGS, READ_FLAGS, WRITE_FLAGS, addExamples, addFlags, collect } from '../flags.js';
import { addPartsFlags } from '../queue-flags.js';
import { addForceFlag, refuseJobs } from '../solver-jobs.js';

interface Flags {
  input?: string[];
  output?: string[];
  quiet?: boolean;
  json?: boolean;
  force?: boolean;
}

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith part.stl -o part.msh', 'mesh a surface, whatever its defects'],
    ['tetsmith part.stl -o part.vtu --edge-length 2%', 'with smaller elements'],
    ['tetsmith scan.ply -o scan.mesh --epsilon 0.5', 'smooth away detail below 0.5 units'],
    ['tetsmith ct.nii.gz -o bone.msh --iso 300', 'mesh a level set of an image, or without --iso its labels'],
    ['tetsmith plate.dxf -o plate.msh --order 2', 'mesh a drawing with curved triangles'],
    ['tetsmith check part.msh --against part.stl', 'verify the result'],
  ]);
  command
    .usage('INPUT... -o OUT [options]')
    .argument('[INPUT...]', 'surface files, each a region of one mesh; or a drawing, an image or a DICOM folder')
    .option('-o, --output <file>', 'where to write; the extension picks the format (repeatable)', collect)
    .option('-i, --input <file>', 'as in fTetWild: an input', collect)
    .option('-q, --quiet', 'print only warnings and errors')
    .option('--json', 'print the full report as JSON');
  const meshOptions = addFlags(command, ANY_MESH_FLAGS);
  const levelOptions = addFlags(command, IMAGE_FLAGS);
  const readOptions = addFlags(command, READ_FLAGS);
  const writeOptions = addFlags(command, WRITE_FLAGS);
  addForceFlag(command);
  const partsRequest = addPartsFlags(command);

  command.action(async (paths: string[], { input = [], output: outputs, quiet, json, force }: Flags) => {
    const inputs = [...paths, ...input];
    if (inputs.length === 0) throw new TetsmithError('bad-option', 'no input file was named; see tetsmith --help');
    if (!outputs) throw new TetsmithError('bad-option', 'no output was named; add -o FILE.msh');
    if (!force) refuseJobs(outputs);
    const options = {
      mesh: await meshOptions(),
      level: await levelOptions(),
      read: await readOptions(),
      write: await writeOptions(),
    };
    const parted = await partsRequest();
    if (parted)
      return (await import('../mesh-parts.js')).meshFilesInParts({ inputs, outputs, quiet, json, ...options }, parted);
    const { meshFiles } = await import('../mesh-files.js');
    await meshFiles({ inputs, outputs, quiet, json, ...options });
  });
}

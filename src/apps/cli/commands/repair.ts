import type { Command } from 'commander';
import { addExamples } from '../flags.js';
import { readSoup } from '../inputs.js';
import { addSolidFlags } from '../solid-flags.js';

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith repair broken.stl -o fixed.stl', 'close holes, turn faces and resolve intersections'],
    ['tetsmith repair scan.ply -o part.3mf --keep-largest', 'and drop the debris'],
    ['tetsmith repair bust.stl -o print.stl --hollow 2 --drain 0,0,0,4', 'hollow it, with a hole at the origin'],
    ['tetsmith repair mask.obj -o mask.stl --thickness 2', 'give an open surface a wall'],
  ]);
  command.usage('INPUT... -o OUT [options]').argument('<INPUT...>', 'surface files, repaired together as one soup');
  const produce = addSolidFlags(command, 'surface');
  command.action((inputs: string[]) => produce(inputs, (options) => readSoup(inputs, options)));
}

import type { Command } from 'commander';
import { combine } from '../../../features/compose/booleans.js';
import type { Operation } from '../../../features/compose/formula.js';
import type { Surface } from '../../../base/types.js';
import { addExamples } from '../flags.js';
import { naming, readOperand } from '../inputs.js';
import { addSolidFlags } from '../solid-flags.js';

export function defineBoolean(command: Command, operation: Operation): void {
  addExamples(command, [
    [`tetsmith ${operation} a.stl b.stl -o out.stl`, 'a repaired surface'],
    [`tetsmith ${operation} a.stl b.stl c.obj -o out.msh`, 'a volume mesh'],
  ]);
  command
    .usage('INPUT... -o OUT [options]')
    .argument('<INPUT...>', 'surface files, each one solid, whatever its defects');
  const produce = addSolidFlags(command, 'either');
  command.action((inputs: string[]) =>
    produce(inputs, async (options) => {
      const operands: Surface[] = [];
      for (const path of inputs) operands.push(await readOperand(path, options));
      return naming(inputs, () => combine(operation, operands));
    }),
  );
}

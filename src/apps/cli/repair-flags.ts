import type { Command } from 'commander';
import { TetsmithError } from '../../base/errors.js';
import { requireOutputFormat } from '../../formats/outputs.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { AnyMeshOptions } from '../../options/planar-options.js';
import { checkOptions } from '../../options/definition.js';
import { REPAIR_OPTIONS, type RepairOptions, SHARED_OPTIONS } from '../../options/repair-options.js';
import { ANY_MESH_FLAGS, type FlagTable, addFlags, flagsOf } from './flags.js';

const REPAIR_FLAGS = flagsOf('Repair:', REPAIR_OPTIONS);
const isShared = (option: string): boolean => SHARED_OPTIONS.some((shared) => shared === option);

/** What reads the flags, once it is known whether a mesh or some surface files are to be made. */
export interface ResultOptions {
  mesh(): Promise<AnyMeshOptions>;
  repair(outputs: string[]): Promise<RepairOptions>;
}

/** Adds the flags of repair, and those of meshing or only the ones that repair shares. Flags of the other kind are refused. */
export function addMeshOrRepairFlags(command: Command, only?: (keyof MeshOptions)[]): ResultOptions {
  const meshOptions = addFlags(
    command,
    only ? { ...ANY_MESH_FLAGS, heading: REPAIR_FLAGS.heading } : ANY_MESH_FLAGS,
    only,
  );
  const own = REPAIR_FLAGS.flags.map(([, option]) => option).filter((option) => !isShared(option));
  const repairOptions = addFlags(command, REPAIR_FLAGS, own);
  const refuse = <Options>({ flags }: FlagTable<Options>, option: string | undefined, kind: string): void => {
    const flag = flags.find((row) => row[1] === option)?.[0].split(' ')[0];
    if (flag) throw new TetsmithError('bad-option', `${flag} applies only where the result is ${kind}`);
  };
  return {
    async mesh(): Promise<AnyMeshOptions> {
      refuse(REPAIR_FLAGS, Object.keys(await repairOptions())[0], 'a repaired surface');
      return meshOptions();
    },
    async repair(outputs: string[]): Promise<RepairOptions> {
      const shared = await meshOptions();
      // That is the most that may be used, and a repair uses one.
      delete shared.threads;
      refuse(
        ANY_MESH_FLAGS,
        Object.keys(shared).find((option) => !isShared(option)),
        'a volume mesh',
      );
      const options = { ...(shared as RepairOptions), ...(await repairOptions()) };
      checkOptions(REPAIR_OPTIONS, options);
      const single = outputs.map((output) => requireOutputFormat(output, 'surface')).find(({ float32 }) => float32);
      if (single && options.precision === 'double')
        throw new TetsmithError('bad-option', `--precision is double, but ${single.title} holds only 32-bit numbers`);
      return single ? { ...options, precision: 'single' } : options;
    },
  };
}

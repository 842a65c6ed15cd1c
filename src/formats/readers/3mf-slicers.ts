// Slicers keep what each mesh of a project is for in files of their own, beside the model.
import { DAMAGED, type Source } from '../source.js';
import { type Attributes, type Fail, parseXml } from './xml.js';

/** A `helper` only steers the print: it is a modifier, or a blocker or enforcer of supports. */
export type Role = 'part' | 'negative' | 'helper';

/** PrusaSlicer's volumes are ranges of the object's triangles; those of Bambu Studio and OrcaSlicer are its components. */
export interface SlicerVolume {
  name?: string | undefined;
  role: Role;
  range?: [first: number, last: number];
  objectId?: string | undefined;
}

export interface SlicerObject {
  name?: string | undefined;
  volumes: SlicerVolume[];
}

/** The keys of those files in a package. */
export const SLICER_SETTINGS = /^metadata\/(.*_model|model_settings)\.config$/;

/** What the slicer knows of each object of the root model, by its id. */
export function readSlicerSettings(bytes: Uint8Array, source: Source): Map<string, SlicerObject> {
  const objects = new Map<string, SlicerObject>();
  let object: SlicerObject | undefined;
  let volume: SlicerVolume | undefined;
  const open = (name: string, attributes: Attributes, fail: Fail): void => {
    if (name === 'object') objects.set(attributes.id ?? '', (object = { volumes: [] }));
    if (!object) return;
    if (name === 'volume' || name === 'part') {
      volume = { role: roleOf(attributes.subtype), objectId: attributes.id, range: rangeOf(attributes, fail) };
      object.volumes.push(volume);
    } else if (name === 'metadata') {
      const { key, value } = attributes;
      if (key === 'name') (volume ?? object).name = value;
      else if (volume && (key === 'volume_type' || key === 'part_type')) volume.role = roleOf(value);
      else if (volume?.role === 'part' && key === 'modifier' && value === '1') volume.role = 'helper';
    }
  };
  const close = (name: string): void => {
    if (name === 'volume' || name === 'part') volume = undefined;
    else if (name === 'object') object = undefined;
  };
  parseXml(bytes, source, { open, close });
  return objects;
}

function roleOf(type: string = ''): Role {
  if (/negative/i.test(type)) return 'negative';
  return /modifier|support|seam/i.test(type) ? 'helper' : 'part';
}

function rangeOf({ firstid, lastid }: Attributes, fail: Fail): SlicerVolume['range'] {
  if (firstid === undefined) return undefined;
  const [first, last] = [Number(firstid), Number(lastid)];
  if (Number.isInteger(first) && Number.isInteger(last) && first >= 0 && last >= first - 1) return [first, last];
  return fail(`has a volume that is no range of triangles; ${DAMAGED}`);
}

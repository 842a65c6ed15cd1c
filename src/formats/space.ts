// 3D Slicer takes a model to be in LPS unless its header or first comment says "SPACE=RAS".
import type { Space } from '../base/types.js';
import { latin1 } from './bytes.js';

/** The words that state a space, between `before` and `after`; nothing if there is none. */
export function spaceRemark(space: Space | undefined, before: string, after: string = ''): string {
  return space ? `${before}SPACE=${space}${after}` : '';
}

/** The space that the start of a file states. VTK's XML has it as a string array of character codes. */
export function statedSpace(bytes: Uint8Array): Space | undefined {
  const head = latin1(bytes.subarray(0, 1024));
  const codes = /Name="SPACE"[^>]*>\s*(\d+)\s+(\d+)\s+(\d+)/.exec(head)?.slice(1).map(Number);
  return /\bSPACE=(RAS|LPS)\b/.exec(codes ? `SPACE=${String.fromCharCode(...codes)}` : head)?.[1] as Space | undefined;
}

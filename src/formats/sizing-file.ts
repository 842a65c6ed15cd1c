import { TetsmithError } from '../base/errors.js';
import { parseJsonText } from './json-text.js';
import type { Sizing } from '../options/sizing-options.js';
import { validateSizing } from '../options/validate-sizing.js';

/** A sizing file's content, checked. Errors name the file. */
export function readSizing(bytes: Uint8Array, name: string): Sizing {
  try {
    const sizing = parseJsonText(bytes);
    validateSizing(sizing, '');
    return sizing as Sizing;
  } catch (error) {
    throw new TetsmithError('bad-input', `${name}: ${(error as Error).message}`, { cause: error });
  }
}

import { TetsmithError } from '../errors.js';
import { toUtf8 } from '../formats/encoding.js';
import { quoted } from '../formats/source.js';
import type { Sizing } from './options.js';
import { validateSizing } from './validate.js';

/** A sizing file's content, checked. Errors name the file. */
export function readSizing(bytes: Uint8Array, name: string): Sizing {
  try {
    const sizing = parse(decode(bytes));
    validateSizing(sizing, '');
    return sizing as Sizing;
  } catch (error) {
    throw new TetsmithError('bad-input', `${name}: ${(error as Error).message}`, { cause: error });
  }
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(toUtf8(bytes));
  } catch {
    throw new Error('is not Unicode text; save it as UTF-8');
  }
}

function parse(text: string): unknown {
  const lineAt = (offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const cause = (error as Error).message
      .replace(/\p{Cc}+/gu, ' ')
      .replace(/( in JSON)? at position (\d+).*/, (_, __, at) => ` on line ${lineAt(Number(at))}`);
    throw new Error(`is not valid JSON: ${cause}`, { cause: error });
  }
  // JSON.parse keeps the last of two equal keys, and would drop the first one's sources in silence.
  const open: Set<string>[] = [];
  for (const { 0: token, 1: key, index } of text.matchAll(/("(?:[^"\\]|\\.)*")\s*:|"(?:[^"\\]|\\.)*"|[{}]/g)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (key) {
      const [keys, plain] = [open.at(-1)!, JSON.parse(key) as string];
      if (keys.has(plain))
        throw new Error(`${quoted(plain)} is given a second time on line ${lineAt(index)}; merge the two`);
      keys.add(plain);
    }
  }
  return value;
}

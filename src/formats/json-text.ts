import { toUtf8 } from './encoding.js';
import { quoted } from './source.js';

/** JSON is parsed from one string, and a string holds little more than this. */
export const MOST_JSON_BYTES = 500e6;

/** The value in a JSON file that a person wrote. An error's message is meant to follow the file's name. */
export function parseJsonText(bytes: Uint8Array): unknown {
  return parse(decode(bytes));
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
  // JSON.parse keeps the last of two equal keys, and would drop the first one's value in silence.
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

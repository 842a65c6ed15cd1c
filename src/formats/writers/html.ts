import page from '#viewer-page';
import { type Contents, embed } from '../page-contents.js';
import type { OutputFile, WriteOptions } from '../outputs.js';

/** The viewer as one file, opening on a result. Of a path, only its last part goes into the page. */
export function write(result: Omit<Contents, 'name'>, path: string, { input }: WriteOptions): OutputFile[] {
  const name = (input?.name ?? path).split(/[/\\]/).at(-1)!;
  return [{ name: path, chunks: [embed(page, { name, input: input?.surface, ...result })] }];
}

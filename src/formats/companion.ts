import { extensionOf } from './detect.js';
import { Scanner } from './scanner.js';
import { Source } from './source.js';
import { unwrap } from './unwrap.js';

/** The file of the same name with another extension, as TetGen and Triangle keep them. */
export async function openCompanion(extension: string, source: Source): Promise<Scanner | undefined> {
  const name = source.name.replace(/\.gz$/i, '');
  const stem = name.slice(0, name.length - extensionOf(name).length);
  for (const ending of [extension, extension.toUpperCase(), `${extension}.gz`]) {
    const bytes = await source.options.readCompanion?.(stem.replace(/^.*[/\\]/s, '') + ending);
    const companion = new Source(stem + ending, source.options, source.warnings);
    if (bytes) return new Scanner(await unwrap(bytes, companion), companion, { comments: true });
  }
  return undefined;
}

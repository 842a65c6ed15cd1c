import { orderOf } from '../../../base/drawing.js';
import { OUTPUT_FORMATS, type WriteOptions, holdsTriangles } from '../../../formats/outputs.js';
import type { Contents } from '../../../formats/page-contents.js';
import { stemOf } from './command-line.js';
import { byId } from './dom.js';
import { call, runJob } from './jobs.js';

/** The page as it came, before any script has changed it, and without a model. It can thus make copies of itself. */
const EMPTY_PAGE = ((): string => {
  const root = document.documentElement.cloneNode(true) as HTMLElement;
  root.querySelector('#contents')?.remove();
  return `<!doctype html>\n${root.outerHTML}`;
})();

/** Forms of a format beside its default one. */
const VARIANTS: Record<string, Record<string, WriteOptions>> = {
  '.msh': { '4.1': {}, '4.1, binary': { binary: true }, '2.2': { mshVersion: '2.2' } },
  '.stl': { binary: {}, text: { binary: false } },
};

/** A format with several extensions is offered under its first. */
const FORMATS = OUTPUT_FORMATS.filter(
  (format) => !format.needs && format === OUTPUT_FORMATS.find(({ title }) => title === format.title),
);

const CHOICES = FORMATS.flatMap(({ extension, title, kind }) =>
  Object.entries(VARIANTS[extension] ?? { '': {} }).map(([variant, options]) => ({
    label: `${title[0].toUpperCase()}${title.slice(1)}${variant && ' '}${variant} (${extension})`,
    extension,
    kind,
    options,
  })),
);

const select = byId<HTMLSelectElement>('format');
/** Kept apart, so that a format chosen for a surface is not the one in which a mesh would lose its elements. */
const lastChoices: Partial<Record<'mesh' | 'flat' | 'repaired', string>> = {};

/** The extension that was last chosen for a mesh. */
export function meshExtension(): string {
  return CHOICES.find(({ label }) => label === lastChoices.mesh)?.extension ?? '.msh';
}

/** Offers the formats that suit the mesh or the repaired surface, whichever is among the contents. */
export function offerDownloads(contents: Contents): void {
  const model = contents.mesh ?? contents.flat?.mesh ?? contents.repaired;
  byId('save').hidden = !model;
  if (!model) return;
  const choices = CHOICES.filter(({ kind, extension }) =>
    contents.flat
      ? holdsTriangles(extension, orderOf(contents.flat.mesh!))
      : kind !== 'picture' && (contents.mesh || kind !== 'volume'),
  );
  const result = contents.flat ? 'flat' : contents.mesh ? 'mesh' : 'repaired';
  const earlier = lastChoices[result];
  select.onchange = () => (lastChoices[result] = select.value);
  select.replaceChildren(...choices.map(({ label }) => new Option(label, label, false, label === earlier)));
  byId('download').onclick = () =>
    runJob('Writing', async () => {
      const { extension, options } = choices[select.selectedIndex];
      // The name is never that of the file that was opened, so saving beside it overwrites nothing.
      const name = `${stemOf(contents.name)}-${contents.repaired === model ? 'repaired' : 'mesh'}${extension}`;
      save(
        await (extension === '.html'
          ? call('writePage', EMPTY_PAGE, contents, name)
          : call('write', model, name, options)),
      );
    });
}

function save(file: File): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: file.name });
  link.click();
  // Some browsers read the address only after the user has chosen a folder.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}

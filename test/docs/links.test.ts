import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, ROOT } from '../../scripts/manual/examples.js';

const proseOf = (page: string): string => readFileSync(ROOT + page, 'utf8').replace(/^ *```.*?^ *```/gms, '');
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const anchorsOf = (page: string): string[] =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, text]) => anchorOf(text));

function linksOf(page: string): { file: string; anchor?: string }[] {
  return [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    file: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

test.each([...PAGES, 'CHANGELOG.md', 'CONTRIBUTING.md'])('the links of %s lead somewhere', (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) => !existsSync(ROOT + file) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('the README leads to every page', () => {
  const listed = ['README.md', ...linksOf('README.md').map(({ file }) => file)];
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
});

test('every picture is shown, and has a script that makes it', () => {
  const images = readdirSync(`${ROOT}docs/images`).sort();
  const shown = PAGES.flatMap(linksOf).map(({ file }) => file);
  expect(images.filter((name) => !shown.includes(`docs/images/${name}`))).toEqual([]);
  expect(
    readdirSync(`${ROOT}scripts/pictures`)
      .map((name) => name.replace(/ts$/, 'jpg'))
      .sort(),
  ).toEqual(images);
});

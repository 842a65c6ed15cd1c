import { expect, test } from 'vitest';
import { boundingBox } from '../../kernel/vectors.js';
import { readFirst } from './fixtures.js';

/** A section of an IGES file: 72 columns of text, its letter and a line number. */
function section(letter: string, ...lines: string[]): string {
  return lines.map((line, i) => `${line.padEnd(72)}${letter}${String(i + 1).padStart(7)}\n`).join('');
}

const fields = (...values: (number | string)[]) => values.map((value) => String(value).padStart(8)).join('');

test('an IGES patch in inches is read in millimetres', async () => {
  const patch = [
    '128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,',
    '0.,0.,0.,1.,0.,0.,0.,2.,0.,1.,2.,0.,0.,1.,0.,1.;',
  ];
  const file = [
    section('S', 'One flat B-spline surface'),
    section(
      'G',
      ',,1Ha,1Ha,1Ha,1Ha,32,308,15,308,15,1Ha,1.,1,4HINCH,1,0.01,',
      '15H20000101.000000,1.E-7,2.,1Ha,1Ha,11,0;',
    ),
    section('D', fields(128, 1, 0, 0, 0, 0, 0, 0, '00000000'), fields(128, 0, 0, 2, 0)),
    section('P', ...patch.map((line) => line.padEnd(64) + fields(1))),
    section('T', 'S      1G      2D      2P      2'),
  ];
  const { format, surface } = await readFirst({ part: file.join('') });
  expect([format, surface.unit, surface.tags?.names]).toEqual(['iges', 'millimeter', ['1']]);
  [0, 0, 0, 25.4, 50.8, 0].forEach((value, i) => expect(boundingBox(surface.positions)[i]).toBeCloseTo(value, 5));
});

test('a STEP file that is cut short or holds no shape is refused', async () => {
  await expect(readFirst({ a: 'ISO-10303-21;\nHEADER;\n' })).rejects.toThrow('cut short');
  await expect(
    readFirst({ a: `/*${' note'.repeat(2000)} */\n/**/ISO-10303-21;\nEND-ISO-10303-21;\n` }),
  ).rejects.toThrow('finds no surface');
});

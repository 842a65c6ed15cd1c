import { gzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { expectNear } from '../../operations/planar/shapes.js';
import { meshed, read } from './files.js';

const { PI } = Math;
const svg = (body: string, root = 'viewBox="0 0 100 100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${root}>${body}</svg>`;
const SQUARE = 'width="10" height="10"';

test.each([
  ['a rectangle', '<rect x="1" y="2" width="3" height="4"/>', 12, [1, -6, 4, -2]],
  ['rounded corners', '<rect width="10" height="4" rx="3"/>', 40 - (4 - PI) * 6, [0, -4, 10, 0]],
  ['an ellipse', '<ellipse cx="5" cy="5" rx="2" ry="1"/>', 2 * PI, [3, -6, 7, -4]],
  ['units and shares', '<rect width="0.5in" height="10%" x="3pt"/>', 480, [4, -10, 52, 0]],
  ['an open polyline', '<polyline points="0,0 4,0 4,3 7"/>', 6, [0, -3, 4, 0]],
  ['relative commands', '<path d="m1 1h2v2H1zl-1-1v1"/>', 4.5, [0, -3, 3, 0]],
  ['a smooth quadratic', '<path d="M0 3Q1 1 2 3T4 3V5H0z"/>', 8, [0, -5, 4, -2]],
  ['a large arc, flags run together', '<path d="M2 2h2a2 2 0 11-2-2z"/>', 3 * PI, [0, -4, 4, 0]],
  ['a small arc the other way', '<path d="M2 2h2A2 2 0 0 0 2 0z"/>', PI, [2, -2, 4, 0]],
  ['radii that are too small, tilted', '<path d="M2 0A2 1 90 0 1 2 8z"/>', 4 * PI, [2, -8, 4, 0]],
  [
    'nested transforms',
    `<g transform="translate(30,0) rotate(90)"><rect transform="scale(2 1)" ${SQUARE}/></g>`,
    200,
    [20, -20, 30, 0],
  ],
  ['a skew and a matrix', `<rect transform="matrix(1 0 0 2 0 5),skewX(45)" ${SQUARE}/>`, 200, [0, -25, 20, -5]],
  [
    'a transform about a centre',
    `<rect style="transform:rotate(0.5turn);transform-origin:center" ${SQUARE}/>`,
    100,
    [90, -100, 100, -90],
  ],
  [
    'use',
    `<defs><rect id="r" ${SQUARE}/></defs><use xlink:href="#r" x="5" transform="scale(2)"/>`,
    400,
    [10, -20, 30, 0],
  ],
  [
    'a symbol, fitted and clipped',
    '<symbol id="s" viewBox="0 0 1 1"><rect width="9" height="1"/></symbol><use href="#s" x="1" width="30" height="10"/>',
    200,
    [11, -10, 31, 0],
  ],
  [
    'an inner svg that is sliced',
    '<svg width="20" height="10" viewBox="0 0 2 2" preserveAspectRatio="xMinYMax slice"><rect width="1" height="2"/></svg>',
    100,
    [0, -10, 10, 0],
  ],
  [
    'a clip path',
    `<clipPath id="c"><circle r="5"/></clipPath><g clip-path="url(#c)" transform="translate(1)"><rect ${SQUARE}/></g>`,
    (25 * PI) / 4,
    [1, -5, 6, 0],
  ],
  [
    'a clipped clip path',
    `<clipPath id="d"><rect width="2" height="9"/></clipPath><clipPath id="c" clip-path="url(#d)"><rect width="9" height="3" fill="none"/></clipPath><rect clip-path="url('#c')" ${SQUARE}/>`,
    6,
    [0, -3, 2, 0],
  ],
  [
    'a clip in shares of the box',
    `<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height=".2"/></clipPath><rect x="4" clip-path="url(#c)" ${SQUARE}/>`,
    10,
    [4, -2, 9, 0],
  ],
  [
    'a mask',
    `<mask id="m"><rect ${SQUARE} fill="#fff"/><circle cx="5" cy="5" r="2"/></mask><rect width="50" height="50" mask="url(#m)"/>`,
    100 - 4 * PI,
    [0, -10, 10, 0],
  ],
  [
    'a shape clipped by itself',
    `<clipPath id="c"><use href="#r" x="4"/></clipPath><rect id="r" clip-path="url(#c)" ${SQUARE}/>`,
    60,
    [4, -10, 10, 0],
  ],
  ['an inherited fill rule', '<g fill-rule="evenodd"><path d="M0 0H4V4H0zM1 1H3V3H1z"/></g>', 12, [0, -4, 4, 0]],
  [
    'hidden things',
    `<g display="none"><circle r="50"/></g><circle r="50" opacity="0"/><g visibility="hidden"><circle r="50"/><rect visibility="visible" ${SQUARE}/></g>`,
    100,
    [0, -10, 10, 0],
  ],
  [
    'a switch',
    `<switch><circle requiredExtensions="x" r="50"/><rect ${SQUARE}/><circle r="50"/></switch>`,
    100,
    [0, -10, 10, 0],
  ],
])('%s', async (_, body, area, bounds) => {
  const found = await meshed(svg(body), 'a.svg');
  expectNear(found.areas, { '#000000': area }, 1e-4);
  expect(found.bounds).toEqual(bounds);
});

test.each([
  ['', 'fill="Red"', '#ff0000'],
  ['', 'fill="rgb(0%, 100%, 0%)" style="/* x */ fill: #00F"', '#0000ff'],
  ['', 'color="teal" fill="currentColor"', '#008080'],
  ['rect{fill:red} .a{fill:blue} *{fill:lime}', 'class="b a" fill="gray"', '#0000ff'],
  ['<![CDATA[ #g > rect{fill:red} .a.a{fill:blue} ]]>', 'class="a"', '#ff0000'],
  ['svg rect:not(.b){fill:red !important} rect:hover{fill:blue !important}', 'style="fill:blue"', '#ff0000'],
  [':root{--ink:#123456} [width="10"]{fill:var(--ink)} @media print{rect{fill:red !important}}', '', '#123456'],
  ['', 'fill="url(#shade)"', '#ff0000-#0000ff'],
  ['', 'fill="url(#missing) green"', '#008000'],
])('the sheet "%s" and %s paint %s', async (sheet, attributes, fill) => {
  const gradients =
    '<linearGradient id="stops"><stop stop-color="red"/><stop style="stop-color:blue"/></linearGradient><radialGradient id="shade" href="#stops"/>';
  const { drawing } = await read(
    svg(`<style>${sheet}</style>${gradients}<g id="g"><rect ${SQUARE} ${attributes}/></g>`),
    'a.svg',
  );
  expect(drawing!.shapes.map((shape) => shape.fill)).toEqual([fill]);
});

test('regions are colours, or with the option the names of shapes, groups and copies', async () => {
  const text = svg(
    `<g id="pair"><rect ${SQUARE}/><rect x="10" id="right" ${SQUARE}/></g><use id="copy" href="#right" x="10"/><rect y="10" fill="red" ${SQUARE}/>`,
  );
  expectNear((await meshed(text, 'a.svg')).areas, { '#000000': 300, '#ff0000': 100 });
  expectNear((await meshed(text, 'a.svg', { regions: true })).areas, {
    pair: 100,
    right: 100,
    copy: 100,
    '#ff0000': 100,
  });
});

test('strokes alone are lines, with layers for tags, and the unit is kept', async () => {
  const body = `<g stroke="red" fill="none"><g inkscape:groupmode="layer" inkscape:label="cut"><rect ${SQUARE}/></g></g><line stroke="red" x2="10" y2="10"/>`;
  const { mesh, areas } = await meshed(svg(body, 'width="10cm" height="10cm" viewBox="0 0 100 100"'), 'a.svg');
  expectNear(areas, { solid: 100 });
  expect([mesh.tags.names, mesh.unit]).toEqual([['cut', 'line'], 'millimeter']);
});

test('what is left out is told', async () => {
  const body = `<text>a</text><image href="http://localhost/a.png"/><use href="b.svg#c"/><script>throw 1</script><circle r="3" fill="none" stroke="red"/><path d="M0 0H500V10H0z L5 NaN"/>`;
  const { areas, warnings } = await meshed(svg(body), 'a.svg');
  expectNear(areas, { '#000000': 5000 });
  for (const words of [
    '1 <text>, 1 <image>',
    'nothing was fetched',
    'stroke and no fill',
    'cannot be read',
    'beyond its page',
  ])
    expect(warnings).toContain(words);
});

test('entities, prefixes, gzip and UTF-16 make no difference', async () => {
  const text = `<?xml version="1.0"?><!DOCTYPE svg [<!ENTITY one "1"><!ENTITY ten "&one;&#48;">]><s:svg xmlns:s="x"><s:rect width="&ten;" height="&ten;"/></s:svg>`;
  for (const bytes of [gzipSync(Buffer.from(text)), Buffer.from(`\ufeff${text}`, 'utf16le')])
    expectNear((await meshed(bytes, 'a.svgz')).areas, { '#000000': 100 });
});

const levels = (each: (i: number) => string) => Array.from({ length: 12 }, (_, i) => each(i)).join('');
test.each([
  [
    'entities that multiply',
    `<!DOCTYPE svg [<!ENTITY e0 "ha">${levels((i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`)}]>${svg('<desc>&e12;</desc>')}`,
    'too-large',
  ],
  ['an external entity', `<!DOCTYPE svg [<!ENTITY e SYSTEM "other.txt">]>${svg('<desc>&e;</desc>')}`, 'bad-input'],
  [
    'copies that multiply',
    svg(`<rect id="g0" ${SQUARE}/>${levels((i) => `<g id="g${i + 1}">${`<use href="#g${i}"/>`.repeat(10)}</g>`)}`),
    'too-large',
  ],
  [
    'clip paths that multiply',
    svg(
      `${levels((i) => `<clipPath id="c${i}">${levels((k) => `<rect transform="rotate(${k + 1 / (i + 1)}) translate(1)" clip-path="url(#c${i + 1})" ${SQUARE}/>`)}</clipPath>`)}<rect clip-path="url(#c0)" ${SQUARE}/>`,
    ),
    'too-large',
  ],
  ['a copy of itself', svg('<g id="g"><use href="#g"/></g>'), 'bad-input'],
  ['deep nesting', svg('<g>'.repeat(5000) + '</g>'.repeat(5000)), 'too-large'],
  ['a file cut short', svg(`<rect ${SQUARE}/>`).slice(0, -9), 'bad-input'],
  ['overflow', svg('<rect width="1e300" height="1" transform="scale(1e300)"/>'), 'bad-input'],
])('%s is refused', async (_, text, code) => {
  await expect(read(text, 'a.svg')).rejects.toMatchObject({ code, message: expect.stringMatching(/^a\.svg: /) });
});

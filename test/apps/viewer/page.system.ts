// The viewer in a real browser, reached as a user reaches it.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import type { Page } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../../scripts/build/chromium.js';
import { OUTPUT_FORMATS, outputFormatOf } from '../../../src/formats/outputs.js';
import { writeVolumeFile } from '../../../src/node/index.js';
import { BIN, Workspace, obj, until } from '../cli/harness.js';
import { box, quad, together } from '../../measure/shapes.js';
import { cubeOfTetrahedra } from './models.js';

const STATIC_PAGE = new URL('../../../dist/viewer.html', import.meta.url).href;
const browser = await launchChromium();
afterAll(() => browser.close());

/** A box of volume 6 with one triangle flipped, and with one missing if asked. */
function brokenBox(missing: number = 0): string {
  const { positions, triangles } = box([0, 0, 0], [1, 2, 3]);
  triangles.subarray(0, 3).reverse();
  return obj({ positions, triangles: triangles.subarray(0, triangles.length - 3 * missing) });
}

/** Opens a page, and fails the test if that throws, logs an error or asks for anything but itself. */
async function visit(url: string, width: number = 900, prelude: string = ''): Promise<Page> {
  const page = await browser.newPage({ viewport: { width, height: 600 }, offline: url.startsWith('file:') });
  const faults: string[] = [];
  page.setDefaultTimeout(100_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && !prelude && faults.push(message.text()));
  page.on(
    'request',
    (request) => request.url() === url || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.addInitScript(prelude);
  await page.goto(url);
  return page;
}

async function serve(space: Workspace, file: string): Promise<string> {
  const { output } = space.start(`view ${file}`);
  await until(() => output.stdout.includes('\n'));
  return output.stdout.trim();
}

async function drop(page: Page, name: string, text: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await page.waitForSelector('#busy', { state: 'hidden' });
}

async function download(page: Page, space: Workspace, label: string): Promise<string> {
  await page.selectOption('#format', label);
  const [file] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  await file.saveAs(space.path(file.suggestedFilename()));
  return file.suggestedFilename();
}

function fact(page: Page, term: string): Promise<string | null> {
  return page.textContent(`dt:has-text("${term}"):visible + dd`);
}

/** How many pixels of the next frame are drawn at all, and how many are red or pink. */
function pixels(page: Page): Promise<{ drawn: number; red: number }> {
  return page.evaluate(async () => {
    const canvas = document.querySelector('canvas')!;
    // A frame can be read only in the turn that draws it.
    canvas.dispatchEvent(new Event('webglcontextrestored'));
    await new Promise(requestAnimationFrame);
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!;
    copy.drawImage(canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
    const counts = { drawn: 0, red: 0 };
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 0) counts.drawn++;
      if (data[at] > 150 && data[at] > 2.5 * data[at + 1]) counts.red++;
    }
    return counts;
  });
}

test('tetsmith view: load, mesh, cut, and download what the command would have written', async () => {
  const space = new Workspace({ 'box.obj': brokenBox(1) });
  const page = await visit(await serve(space, 'box.obj'));
  expect([await fact(page, 'Edges of holes'), await fact(page, 'Flipped faces')]).toEqual(['3', '1']);
  expect((await pixels(page)).red).toBeGreaterThan(100);

  await page.fill('#edge-length', '0.6');
  await page.press('#edge-length', 'Enter');
  expect(Number(await fact(page, 'Volume'))).toBeCloseTo(6, 0);
  const half = await pixels(page);
  await page.press('#depth', 'Home');
  const whole = await pixels(page);
  expect(whole.drawn).toBeGreaterThan(1.2 * half.drawn);
  await page.press('#depth', 'End');
  expect((await pixels(page)).drawn).toBe(0);
  await page.check('#overlay');
  expect((await pixels(page)).drawn / whole.drawn).toBeCloseTo(1, 0);

  const files: string[] = [];
  for (const label of await page.locator('#format option').allTextContents())
    files.push(await download(page, space, label));
  const titles = files.map(
    (file) => outputFormatOf(file.replace('.zip', '.node').replace(/-(foam|pvtu)\.node/, '.$1'))!.title,
  );
  expect(new Set(titles)).toEqual(
    new Set(OUTPUT_FORMATS.filter(({ needs, kind }) => !needs && kind !== 'picture').map(({ title }) => title)),
  );
  const archive = unzipSync(readFileSync(space.path('box-mesh.zip')));
  expect(Object.keys(archive)).toEqual(['box-mesh.node', 'box-mesh.ele', 'box-mesh.face']);
  const { tetrahedra } = await space.json('box.obj --edge-length 0.6 -o direct.mesh');
  expect(await page.textContent('#mesh-title')).toBe(`${tetrahedra.toLocaleString('en-US')} tetrahedra`);
  expect((await space.run('check box-mesh.msh --against box.obj')).code).toBe(0);
  expect(await space.json('info box-mesh.mesh')).toMatchObject({ tetrahedra, closed: true });

  await page.close();
  const copy = await visit(pathToFileURL(space.path('box-mesh.html')).href);
  expect(Number(await fact(copy, 'Volume'))).toBeCloseTo(6, 0);
});

test('the static page, offline and narrow: errors in words, Cancel, and Repair', async () => {
  const space = new Workspace();
  const page = await visit(STATIC_PAGE, 360);
  await drop(page, 'notes.obj', 'v 0 0 0\nf 1 2 3\n');
  expect(await page.innerText('[role=alert]')).toMatch(/^Reading failed: notes\.obj/);

  await drop(page, 'box.obj', brokenBox());
  await page.fill('#epsilon', 'fine');
  await page.click('#run-mesh');
  expect(await page.innerText('[role=alert]')).toContain('The tolerance is "fine"');

  await page.fill('#epsilon', '0.1%');
  await page.fill('#edge-length', '0.02');
  await page.click('#run-mesh');
  await page.waitForSelector('#progress[value]');
  await page.click('#cancel');
  await page.waitForSelector('#busy', { state: 'hidden' });
  await until(() => page.workers().length === 0);
  expect(await page.locator('#mesh:visible, #problem:visible').count()).toBe(0);

  await page.click('#run-repair');
  await page.waitForSelector('input[value=repaired]:checked');
  expect(await fact(page, 'Flipped faces')).toBe('none');
  const info = await space.json(`info ${await download(page, space, 'STL binary (.stl)')}`);
  expect(info.volume).toBeCloseTo(6, 1);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test('-o result.html stands alone, keeps names as text, and works by keyboard', async () => {
  const name = '</script><img/src=x>';
  const space = new Workspace({ 'box.obj': `g ${name}\n${brokenBox()}` });
  const { quality } = await space.json('box.obj --edge-length 0.6 -o result.html');
  expect(space.read('result.html')).not.toContain(space.root);
  const page = await visit(pathToFileURL(space.path('result.html')).href);
  await page.selectOption('#colouring', 'tag');
  expect(await page.innerText('#legend')).toBe(name);

  expect(await page.innerText('#edge-length-text')).toBe('= 0.6');

  const before = await pixels(page);
  expect(before.red).toBe(0);
  await page.press('#canvas', '-');
  expect((await pixels(page)).drawn).toBeLessThan(0.8 * before.drawn);
  await page.press('#canvas', 'w');
  expect(await page.innerText('#worst-text')).toContain(`${quality.dihedral.min.toFixed(1)}°`);
  expect((await pixels(page)).red).toBeGreaterThan(100);
});

test('a finished mesh of a million elements opens and can be cut', async () => {
  const space = new Workspace();
  await writeVolumeFile(cubeOfTetrahedra(56), space.path('cube.msh'), { binary: true });
  const page = await visit(STATIC_PAGE);
  await page.setInputFiles('#file', space.path('cube.msh'));
  expect(await fact(page, 'Volume')).toBe('175600');
  expect(await page.textContent('#mesh-title')).toBe('1,053,696 tetrahedra');
  await page.selectOption('#colouring', 'region');
  expect(await page.locator('#legend li').allTextContents()).toEqual(['steel', '<b>rubber']);
  const half = await pixels(page);
  await page.press('#depth', 'Home');
  expect((await pixels(page)).drawn).toBeGreaterThan(1.2 * half.drawn);
});

test('without WebGL the page says so, and still meshes', async () => {
  const space = new Workspace();
  const page = await visit(STATIC_PAGE, 900, 'HTMLCanvasElement.prototype.getContext = () => null');
  await drop(page, 'box.obj', brokenBox());
  expect(await page.innerText('[role=alert]')).toContain('WebGL');
  await page.fill('#edge-length', '50%');
  await page.click('#run-mesh');
  expect(readFileSync(space.path(await download(page, space, 'Medit (.mesh)')), 'utf8')).toContain('Tetrahedra');
});

test('an image opens at a proposed level, takes another, and is meshed as an image', async () => {
  const values = Array.from({ length: 216 }, (_, i) => (i % 6) - 2.25);
  const header = 'NRRD0004\ntype: float\ndimension: 3\nsizes: 6 6 6\nspacings: 1 1 1\nencoding: ascii\n\n';
  const page = await visit(STATIC_PAGE);
  await drop(page, 'ramp.nrrd', header + values.join(' '));
  expect(await fact(page, 'Size')).toMatch(/^[23][.\d]* × 6 × 6/);
  await page.fill('#level', '1.25');
  await page.press('#level', 'Tab');
  await page.waitForSelector('dd:has-text("2 × 6 × 6")');
  await page.fill('#edge-length', '30%');
  await page.click('#run-mesh');
  expect(parseFloat((await fact(page, 'Volume'))!)).toBeCloseTo(72, 0);
});

test('a drawing is shown as its mesh, meshed again and saved, and a surface can follow it', async () => {
  const space = new Workspace({
    'plate.svg': '<svg><path fill="red" d="M0 0H4V2H0z"/><circle cx="1" cy="1" r=".5"/></svg>',
  });
  const page = await visit(await serve(space, 'plate.svg'));
  expect(await fact(page, 'Area')).toBe('8');
  const count = async () => parseInt((await page.textContent('#mesh-title'))!.replace(',', ''));
  const before = await count();
  await page.fill('#edge-length', '0.1');
  await page.click('#run-mesh');
  await expect.poll(count, { timeout: 60_000 }).toBeGreaterThan(3 * before);
  await page.selectOption('#colouring', 'region');
  expect(await page.locator('#legend li').allTextContents()).toEqual(['#ff0000', '#000000']);
  const middle = () =>
    page.evaluate(() => {
      const canvas = document.querySelector<HTMLCanvasElement>('#flat')!;
      return [...canvas.getContext('2d')!.getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data];
    });
  await page.click('#worst');
  await expect.poll(middle, { timeout: 60_000 }).toEqual([255, 96, 170, 255]);
  const saved = await download(page, space, 'Gmsh 4.1 (.msh)');
  expect(await space.json(`check ${saved} --against plate.svg`)).toMatchObject({
    valid: true,
    triangles: await count(),
  });

  await drop(page, 'box.obj', brokenBox());
  expect([await page.isVisible('#flat'), await page.isVisible('#canvas')]).toEqual([false, true]);
  await drop(page, saved, space.read(saved));
  expect([await fact(page, 'Area'), await page.isVisible('#settings')]).toEqual(['8', false]);
});

test('a clicked patch gets a name, which the flag, the command and the download carry', async () => {
  const space = new Workspace({ 'my box.obj': brokenBox() });
  const page = await visit(STATIC_PAGE);
  await drop(page, 'my box.obj', brokenBox());
  const name = async (text: string): Promise<void> => {
    await page.click('canvas');
    await page.fill('#tag-name', text);
    await page.press('#tag-name', 'Enter');
    await page.waitForSelector('#busy', { state: 'hidden' });
  };
  await name('front');
  expect(await page.textContent('#tag-list code')).toMatch(/^--tag front=at:1,[\d.]+,[\d.]+$/);
  await page.fill('#edge-length', '1');
  await page.selectOption('#order', '2');
  await page.click('#run-repair');
  await page.selectOption('#format', 'STL text (.stl)');
  await page.click('#run-mesh');
  await page.waitForSelector('#mesh');
  expect(await page.inputValue('#format')).toMatch(/\(\.msh\)$/);
  const command = (await page.textContent('#command'))!;
  expect(command).toMatch(/^tetsmith 'my box.obj' -o 'my box-mesh.msh' --edge-length 1 --order 2 --tag front=at:/);
  const saved = space.read(await download(page, space, await page.inputValue('#format')));
  await space.spawn('sh', ['-c', command.replace('tetsmith', `"${process.execPath}" "${BIN}"`)]).ended;
  expect(saved).toContain('"front"');
  expect(space.read('my box-mesh.msh')).toBe(saved);

  await page.check('input[name="axis"][value="none"]');
  await page.click('#up');
  await name('side');
  expect(space.read(await download(page, space, await page.inputValue('#format')))).toMatch(/"front".*"side"/s);
});

test('crossings, thin walls, narrow gaps and the places of warnings are shown', async () => {
  const parts = [
    box([0, 0, 0], [4, 4, 0.002]),
    box([0, 0, 1], [4, 4, 2]),
    box([0, 0, 2.003], [4, 4, 3]),
    box([3, 3, 2.5], [5, 5, 4]),
  ];
  const page = await visit(STATIC_PAGE);
  await drop(page, 'stack.obj', obj(together(...parts)));
  expect([await fact(page, 'Walls below'), await fact(page, 'Gaps below')]).toEqual(['down to 0.002', 'down to 0.003']);
  expect(Number(await fact(page, 'Intersecting faces'))).toBeGreaterThan(5);
  await page.fill('#epsilon', '0.0025');
  expect([await fact(page, 'Walls below'), await fact(page, 'Gaps below')]).toEqual(['down to 0.002', 'none']);

  await drop(
    page,
    'flag.obj',
    obj(together(box([0, 0, 0], [1, 1, 1]), quad([2, 0, 0], [3, 0, 0], [3, 1, 0], [2, 1, 0]))),
  );
  await page.fill('#epsilon', '0.1%');
  await page.fill('#edge-length', '30%');
  await page.click('#run-mesh');
  await page.waitForSelector('#warnings button');
  const before = await pixels(page);
  await page.click('#warnings button');
  // The sheet is not in the mesh, so the cross is all that there is to see at its place.
  const { drawn } = await pixels(page);
  expect(drawn).toBeGreaterThan(100);
  expect(drawn).toBeLessThan(before.drawn / 2);
});

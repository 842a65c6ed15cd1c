import { expect, test } from 'vitest';
import { Workspace, cubeObj } from './harness.js';

const PLATE =
  '<svg viewBox="0 0 4 2"><path fill="red" fill-rule="evenodd" d="M0 0H4V2H0zM1 .5h1v1H1z"/><rect x="3" width="1" height="2"/><text/></svg>';
const files = {
  'plate.svg': PLATE,
  'line.svg': '<svg><line x2="1" y2="1" stroke="red"/></svg>',
  'cube.obj': cubeObj(1),
};

test('a drawing is meshed, described, checked, refined and converted', async () => {
  const space = new Workspace(files);
  const { code, stdout, stderr } = await space.run(
    'plate.svg -o a.msh -o picture.svg --edge-length 0.5 --tag inlet=at:0,-1',
  );
  expect([code, stderr]).toEqual([0, expect.stringContaining('1 <text>')]);
  expect(stdout).toMatch(/triangles.*\n.*angles.*\n +area +7\n +regions +#ff0000, #000000/);
  expect(await space.json('info plate.svg')).toMatchObject({
    shapes: 2,
    area: expect.closeTo(7),
    regions: ['#ff0000', '#000000'],
  });
  const fine = await space.json('refine a.msh -o b.vtu --edge-length 0.2');
  await space.run('convert b.vtu -o c.msh --tag outlet=x=max');
  expect(await space.json('info c.msh')).toMatchObject({
    triangles: fine.triangles,
    tags: expect.arrayContaining(['inlet', 'outlet']),
  });
  expect(await space.json('check c.msh --against plate.svg')).toMatchObject({ valid: true, area: expect.closeTo(7) });

  space.write('other.svg', PLATE.replace('M1 .5h1v1H1z', ''));
  const wrong = await space.run('check a.msh --against other.svg -q');
  expect([wrong.code, wrong.stdout]).toEqual([
    1,
    expect.stringMatching(/farther than epsilon from the drawing[^]*from the mesh/),
  ]);
});

test.each([
  ['line.svg -o a.msh', /encloses nothing/],
  ['plate.svg -o a.inp --order 3', /order 3 cannot be written/],
  ['plate.svg -o a.msh --thickness 1', /--thickness does not apply to a drawing/],
  ['cube.obj -o a.msh --extrude 1', /only to a drawing/],
  ['cube.obj -o a.svg', /only a flat mesh/],
])('%s is refused', async (line, message) => {
  const { code, stderr } = await new Workspace(files).run(line);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('a batch takes drawings', async () => {
  const space = new Workspace({ 'in/plate.svg': PLATE });
  expect(await space.json('batch in -o out --jobs 1')).toMatchObject({ done: 1, failed: 0 });
  expect(space.read('out/plate.mesh')).toMatch(/Dimension\s2/);
});

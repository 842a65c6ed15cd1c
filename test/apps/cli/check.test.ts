import { describe, expect, it } from 'vitest';
import { box, cubes } from '../../measure/shapes.js';
import { Workspace, cubeObj, obj } from './harness.js';

function medit({ positions: p, tetrahedra: t }: ReturnType<typeof cubes>): string {
  const lines = (values: number[], size: number): string[] => [
    String(values.length / size),
    ...Array.from({ length: values.length / size }, (_, i) => `${values.slice(size * i, size * (i + 1)).join(' ')} 1`),
  ];
  const elements = Array.from(t, (v) => v + 1);
  return [
    'MeshVersionFormatted 2',
    'Dimension 3',
    'Vertices',
    ...lines([...p], 3),
    'Tetrahedra',
    ...lines(elements, 4),
    'End',
  ].join('\n');
}

const CUBE = cubes([[0, 0, 0]]);
const WALLS = box([0, 0, 0], [1, 1, 1]);
const OPEN = obj({ ...WALLS, triangles: WALLS.triangles.subarray(6) });

describe('tetsmith check', () => {
  it('passes a valid mesh, with every measure and a histogram', async () => {
    const space = new Workspace({ 'cube.mesh': medit(CUBE), 'cube.obj': cubeObj(1) });
    const { code, stdout } = await space.run('check cube.mesh --against cube.obj');
    expect(code).toBe(0);
    expect(stdout).toMatch(
      /dihedral angle +45 .*AMIPS.*radius ratio.*radius-edge.*40 to 50° +12 +█+.*cube.mesh: valid\n$/s,
    );
  });

  it('holds the mesh of an image to the level that it was made at, and to no other', async () => {
    const distances = Array.from({ length: 512 }, (_, i) =>
      Math.hypot((i % 8) - 3.4, ((i >> 3) % 8) - 3.6, (i >> 6) - 2),
    );
    const header = 'NRRD0004\ntype: float\ndimension: 3\nsizes: 8 8 8\nspacings: 1 1.5 2\nencoding: ascii';
    const space = new Workspace({ 'ball.nrrd': `${header}\n\n${distances.join(' ')}\n` });
    await space.run('ball.nrrd -o ball.msh --iso 3 --below --edge-length 30%');
    expect(await space.json('check ball.msh --against ball.nrrd --iso 3 --below')).toMatchObject({ valid: true });
    const { findings } = await space.json('check ball.msh --against ball.nrrd --iso 2 --below');
    expect(findings[0]).toMatchObject({ code: 'stray', isFault: true });
  });

  it('fails an inverted element, and says where it is', async () => {
    const tetrahedra = CUBE.tetrahedra.with(0, CUBE.tetrahedra[1]).with(1, CUBE.tetrahedra[0]);
    const result = await new Workspace({ 'bad.mesh': medit({ ...CUBE, tetrahedra }) }).run('check bad.mesh --quiet');
    expect(result).toMatchObject({
      code: 1,
      stdout: 'bad.mesh: 1 element is inverted, the first at (0.75, 0.5, 0.25)\n',
    });
  });

  it('holds a mesh to a closed surface within epsilon, and only notes what an open one explains', async () => {
    const space = new Workspace({ 'cube.mesh': medit(CUBE), 'larger.obj': cubeObj(1.01), 'open.obj': OPEN });
    const strict = await space.json('check cube.mesh --against larger.obj');
    expect(strict).toMatchObject({
      valid: false,
      findings: [{ code: 'stray' }, { code: 'lost' }, { code: 'shape-changed' }],
    });
    expect(strict.distances.boundaryToInput).toBeCloseTo(0.01, 6);
    expect(strict.distances.inputToSolid).toBeCloseTo(0.01 * Math.sqrt(3), 6);
    expect(await space.json('check cube.mesh --against larger.obj --epsilon 0.02')).toMatchObject({
      valid: true,
      findings: [{ code: 'shape-changed', message: expect.stringContaining('2.9% less') }],
    });
    expect(await space.json('check cube.mesh --against open.obj')).toMatchObject({
      valid: true,
      findings: [{ code: 'stray' }],
    });
  });

  it('takes the inputs and the flags that a mesh was made with', async () => {
    const space = new Workspace({
      'a.obj': cubeObj(1),
      'b.obj': obj(box([1, 0, 0], [2, 1, 1])),
      'c.obj': obj(box([1.1, 0, 0], [2, 1, 1])),
    });
    const flags = '--surround box --scale 10 --edge-length 40% --threads 1';
    await space.run(`a.obj b.obj -o air.msh ${flags}`);
    expect(await space.json(`check air.msh --against a.obj b.obj ${flags}`)).toMatchObject({
      findings: [],
      distances: { closed: true, surround: 'surround', boundaryToInput: expect.closeTo(0, 9) },
    });
    const wrong = await space.json('check air.msh --against a.obj --against c.obj --scale 10');
    expect(wrong).toMatchObject({ valid: false, distances: { boundaryToInput: expect.closeTo(0.5, 1) } });
  });

  it('refuses a surface', async () => {
    const result = await new Workspace({ 'cube.obj': cubeObj(1) }).run('check cube.obj');
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('holds no tetrahedra') });
  });
});

describe('tetsmith info', () => {
  it('counts what a file holds, and its defects', async () => {
    const space = new Workspace({ 'open.obj': OPEN, 'cube.mesh': medit(CUBE) });
    const open = await space.json('info open.obj');
    expect(open).toMatchObject({
      triangles: 10,
      tetrahedra: 0,
      closed: false,
      area: 5,
      defects: { openEdges: 4, rims: 1 },
    });
    expect(await space.json('info cube.mesh')).toMatchObject({
      tetrahedra: 6,
      closed: true,
      volume: expect.closeTo(1, 9),
    });
    expect((await space.run('info open.obj')).stdout).toMatch(/defects +open edges: 4\n/);
  });
});

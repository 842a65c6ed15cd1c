import { expect, test } from 'vitest';
import { seededRandom } from '../../kernel/random.js';
import { TetsmithError } from '../../src/base/errors.js';
import { latin1 } from '../../src/formats/bytes.js';
import { surfaceOf } from '../../src/formats/read.js';
import { isImage, readAny } from '../../src/formats/read-any.js';
import { writeVolume } from '../../src/formats/write.js';
import { barWithFields, encode, type Files, filesOf, SURFACE_FORMS, VOLUME_FORMS } from './fixtures.js';
import { IMAGE_SAMPLES } from './image-samples.js';
import {
  ABAQUS,
  base64,
  collada,
  gltf,
  GLTF_BUFFER,
  join,
  modelXml,
  NASTRAN,
  OTHER_SAMPLES,
  pack,
  TEXT_SAMPLES,
  threeMf,
} from './samples.js';

/** Mutations of each file; set TETSMITH_MUTATIONS for a longer run. */
const MUTATIONS = Number(process.env.TETSMITH_MUTATIONS ?? 120);
/** For one file of a few kilobytes. They are a thousand times what it takes, and catch only what runs away. */
const CAPS = { cpuSeconds: 10, megabytes: 300 };
const NUMBERS = [
  '-1',
  '0',
  '1',
  '2',
  '255',
  '65536',
  '99999999999',
  '4294967295',
  '2147483647',
  '1e400',
  '1e300',
  'nan',
  '.5',
];
const INSERTS = [...NUMBERS, '\n', ' ', '\0', '"', '<', ',', 'null', '[]', '__proto__'];

function mutated(bytes: Uint8Array, random: () => number): Uint8Array {
  const pick = (count: number) => Math.floor(random() * count);
  const one = (items) => items[pick(items.length)];
  const splice = (at, length, ...inserted) => join(bytes.subarray(0, at), ...inserted, bytes.subarray(at + length));
  const inPlaceOf = (pattern, replacement) => {
    const match = one([...latin1(bytes).matchAll(pattern)]);
    return match
      ? splice(match.index, match[0].length, replacement(bytes.subarray(match.index).subarray(0, match[0].length)))
      : bytes;
  };
  const at = pick(bytes.length);
  const overwrite = (replacement) => splice(at, random() < 0.6 ? replacement.length : pick(4), replacement);
  return one([
    () => bytes.subarray(0, at),
    () => overwrite(Uint8Array.of(pick(256))),
    () => overwrite(pack('Int32', [one([-1, 0, 1, 2 ** 31 - 1])])),
    () => overwrite(one(INSERTS)),
    () => overwrite(bytes.subarray(pick(bytes.length)).subarray(0, pick(40))),
    () => inPlaceOf(/\d+/g, () => one(NUMBERS)),
    () => inPlaceOf(/[\w.#]+/g, () => one(latin1(bytes).match(/[\w.#]+/g))),
    () => inPlaceOf(/.*\n/g, (line) => (random() < 0.5 ? '' : join(line, line))),
  ])();
}

const SKINNED = gltf({
  accessors: [
    {
      ...JSON.parse(gltf()).accessors[0],
      sparse: { count: 1, indices: { bufferView: 0, componentType: 5121 }, values: { bufferView: 0 } },
    },
    JSON.parse(gltf()).accessors[1],
    { bufferView: 0, byteOffset: 72, componentType: 5121, count: 4, type: 'VEC4' },
    { bufferView: 0, componentType: 5126, count: 1, type: 'MAT4' },
  ],
  meshes: [
    {
      weights: [1],
      primitives: [{ attributes: { POSITION: 0, JOINTS_0: 2, WEIGHTS_0: 2 }, indices: 1, targets: [{ POSITION: 0 }] }],
    },
  ],
  nodes: [
    { children: [1], mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { SCALE: 0 } } } },
    { mesh: 0, skin: 0 },
  ],
  skins: [{ joints: [0], inverseBindMatrices: 3 }],
  bufferViews: [{ buffer: 0, byteLength: 88 }],
  buffers: [{ uri: `data:;base64,${base64(join(GLTF_BUFFER, new Uint8Array(16)))}` }],
});
const SETTINGS = `<config><object id="1"><volume firstid="0" lastid="2"><metadata key="name" value="a"/></volume>
<volume firstid="3" lastid="3"><metadata key="volume_type" value="SupportBlocker"/></volume></object></config>`;

/** Each file, and what packs it once it has been changed. */
const originals: [string, Files, ((bytes: Uint8Array) => Uint8Array)?][] = Object.entries({
  ...TEXT_SAMPLES,
  ...OTHER_SAMPLES,
  ...IMAGE_SAMPLES,
  'skinned.gltf': SKINNED,
  'nested.dae': collada({
    faces: '<polygons><input semantic="VERTEX" source="#v"/><ph><p>0 1 2</p><h>0 1 3</h></ph></polygons>',
    library:
      '<library_nodes><node id="n"><rotate>0 0 1 30</rotate><instance_geometry url="#g"/></node></library_nodes>',
    nodes: '<node><translate>1 2 3</translate><instance_node url="#n"/></node>',
  }),
  'assembly.inp': `*Part, name=p\n${ABAQUS}*End Part\n*Instance, name=i, part=p\n1,0,0\n0,0,0,0,0,1,30\n*End Instance\n*Elset, elset=e, instance=i\na\n*Surface, name=f\ni.7\n`,
  'systems.bdf': NASTRAN.replace(
    'GRID,4,',
    'CORD1R,6,1,2,3\nCORD2C,5,6,0.,0.,0.,0.,0.,1.\n,1.\nSET1,3,1,THRU,3\nGRID,4,5',
  ),
  'a.csv': '# scan\nid;"X (mm)";y;z\n1;1 000,5;2;3\n2;4;5,5;6\n3;7;8;9\n',
  'a.pts': '3\n1.5 2 3 9\n4 5 6 9\n7 8 9 9\n',
}).map(([name, content]) => [name, { [name]: content }]);
originals.push(
  ["a 3MF file's model", { a: modelXml() }, (bytes) => threeMf(latin1(bytes))],
  [
    "a slicer's settings",
    { a: SETTINGS },
    (bytes) => threeMf(modelXml(), { 'Metadata/Slic3r_PE_model.config': latin1(bytes) }),
  ],
);
for (const [name, options] of [...VOLUME_FORMS, ...SURFACE_FORMS, ['a.inp', {}], ['a.bdf', {}]])
  originals.push([
    `our ${name} ${JSON.stringify(options)}`,
    filesOf(await writeVolume(barWithFields(), name, options)),
  ]);

function isSound(content): boolean {
  if (isImage(content)) return content.values.length === content.size.reduce((product, count) => product * count);
  const { positions, triangles, tags } = surfaceOf(content);
  const isVertex = (vertex) => 3 * vertex < (content.volume ?? content.surface).positions.length;
  return (
    positions.every(Number.isFinite) &&
    triangles.every((vertex) => 3 * vertex < positions.length) &&
    (content.volume?.tetrahedra.every(isVertex) ?? true) &&
    (!tags || (3 * tags.ids.length === triangles.length && tags.ids.every((id) => typeof tags.names[id] === 'string')))
  );
}

test.each(originals)(
  '%s, mutated, ends in a sound result or a typed error of one line',
  async (_title, files, packed = (bytes) => bytes) => {
    const random = seededRandom(7);
    const entries = Object.entries(files);
    const read = (changed: Files) => {
      const readCompanion = async (path) => (Object.hasOwn(changed, path) ? encode(changed[path]) : undefined);
      return readAny(packed(encode(changed[entries[0][0]])), entries[0][0], {
        maxBytes: 1e7,
        keepFields: true,
        readCompanion,
      });
    };
    expect(isSound(await read(files))).toBe(true);
    for (let run = 0; run < MUTATIONS; run++) {
      const [name, content] = entries[run % entries.length];
      let bytes = encode(content);
      for (let left = run % 3; left >= 0; left--) bytes = mutated(bytes, random);
      const before = process.resourceUsage();
      const outcome = await read({ ...files, [name]: bytes }).then(
        (result) => isSound(result) || 'an unsound result',
        (error) => (error instanceof TetsmithError && !/\p{Cc}/u.test(error.message)) || error.stack || String(error),
      );
      const after = process.resourceUsage();
      const isWithinCaps =
        after.userCPUTime - before.userCPUTime < 1e6 * CAPS.cpuSeconds &&
        after.maxRSS - before.maxRSS < 1024 * CAPS.megabytes;
      if (outcome !== true || !isWithinCaps)
        expect.fail(`${outcome === true ? 'past a cap' : outcome} for ${JSON.stringify(latin1(bytes))}`);
    }
  },
  Math.max(120_000, 100 * MUTATIONS),
);

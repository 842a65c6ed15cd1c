// One tetrahedron with a volume of 1/2, as other programs might save it. Our own writers are not used here.
import { strToU8, zipSync } from 'fflate';
import { concatenate } from '../../src/formats/bytes.js';
import { encode, type Files } from './fixtures.js';

export const POINTS = [
  [0, 0, 0],
  [1.5, 0, 0],
  [0, 1, 0],
  [0, 0, 2],
];
export const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [0, 3, 2],
];

/** The corners of a box, and its triangles, facing outward. */
export function boxOf(low: number[], high: number[]): { points: number[][]; faces: number[][] } {
  const points = Array.from({ length: 8 }, (_, i) => low.map((x, k) => ((i >> k) & 1 ? high[k] : x)));
  const sides = ['0231', '4576', '0154', '2673', '0462', '1375'].map((side) => [...side].map(Number));
  return {
    points,
    faces: sides.flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ]),
  };
}

export function rows(items: number[][], line: (row: string, i: number) => string = (row) => row, plus = 0): string {
  return items.map((item, i) => `${line(item.map((value) => value + plus).join(' '), i)}\n`).join('');
}

type Packed = 'Uint8' | 'Uint16' | 'Int32' | 'Float32' | 'Float64';

export function pack(type: Packed, values: number[], littleEndian = true): Uint8Array {
  const size = Number(/\d+/.exec(type)) / 8;
  const view = new DataView(new ArrayBuffer(size * values.length));
  values.forEach((value, i) => view[`set${type}`](size * i, value, littleEndian));
  return new Uint8Array(view.buffer);
}

export function join(...pieces: (string | Uint8Array)[]): Uint8Array {
  return concatenate(pieces.map(encode));
}

export const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

const facet = (face: number[]) =>
  `facet normal 0 0 0\nouter loop\n${rows(
    face.map((v) => POINTS[v]),
    (row) => `vertex ${row}`,
  )}endloop\nendfacet\n`;

export const STL = `solid part\n${FACES.map(facet).join('')}endsolid part\n`;
export const OBJ = rows(POINTS, (row) => `v ${row}`) + rows(FACES, (row) => `f ${row}`, 1);
export const OFF = `OFF\n4 4 6\n${rows(POINTS)}${rows(FACES, (row) => `3 ${row}`)}`;
export const PLY = `ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z
element face 4\nproperty list uchar int vertex_indices\nend_header\n${rows(POINTS)}${rows(FACES, (row) => `3 ${row}`)}`;
export const MEDIT = `MeshVersionFormatted 1\nDimension\n3\nVertices\n4\n${rows(POINTS, (row) => `${row} 0`)}Corners 1 1\nTetrahedra\n1\n1 2 3 4 7\nEnd\n`;
export const MSH2 = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n${rows(POINTS, (row, i) => `${10 * i + 10} ${row}`)}$EndNodes
$Elements\n1\n1 4 2 7 1 10 20 30 40\n$EndElements\n`;
export const MSH4 = `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Notes\nany $text\n$EndNotes\n$Nodes\n1 4 1 4\n3 1 0 4\n1\n2\n3\n4\n${rows(POINTS)}$EndNodes
$Elements\n1 1 1 1\n3 1 4 1\n1 1 2 3 4\n$EndElements\n`;
export const VTK = `# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n${rows(POINTS)}TRIANGLE_STRIPS 1 7\n6 0 2 1 3 0 2
POINT_DATA 4\nSCALARS heat float\nLOOKUP_TABLE default\n1 nan 3 4\n`;
export const SMESH = `4 3 0 0\n${rows(POINTS, (row, i) => `${i} ${row}`)}4 1\n${rows(FACES, (row) => `3 ${row} 5`)}0\n0\n`;

export const ABAQUS = `** A part\n*Node\n${rows(POINTS, (row, i) => `${i + 1}, ${row.replaceAll(' ', ', ')}`)}*Element, type=C3D4, elset=a
7, 1, 2, 3, 4\n*Nset, nset=b, generate\n1, 3\n*Surface, name=c\na, S2\n*Solid Section, elset=a, material=d\n`;
export const NASTRAN = `$ A part\nSOL 101\nCEND\nBEGIN BULK\nGRID,1,,0.,0.,0.\nGRID           2          15.0-1      0.      0.
GRID*                  3                              0.              1.*A\n*A                    0.
GRID,4,,0.,0.,2.\nCTETRA,1,7,1,2,3,4\nENDDATA\n`;

export function collada({
  points = POINTS,
  faces = `<triangles count="4" material="s"><input semantic="NORMAL" source="#n" offset="0"/>
<input semantic="VERTEX" source="#v" offset="1"/><p>${FACES.flat()
    .map((vertex) => `0 ${vertex}`)
    .join(' ')}</p></triangles>`,
  library = '',
  nodes = '<node><instance_geometry url="#g"/></node>',
  metres = 1,
} = {}): string {
  return `<COLLADA><asset><unit meter="${metres}"/></asset><library_geometries><geometry id="g"><mesh><source id="p">
<float_array id="a">${rows(points, (row) => `9 ${row}`)}</float_array><technique_common><accessor source="#a" count="${points.length}" stride="4">
<param/><param name="X"/><param name="Y"/><param name="Z"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>${faces}</mesh></geometry></library_geometries>${library}
<library_visual_scenes><visual_scene id="s">${nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>`;
}

export function binaryStl(header = '', count = 4): Uint8Array {
  const records = FACES.flatMap((face) => [pack('Float32', [0, 0, 0, ...face.flatMap((v) => POINTS[v])]), '\0\0']);
  return join(header.padEnd(80), pack('Int32', [count]), ...records);
}

export function vtp(points: string, fileAttributes = '', appended: string | Uint8Array = ''): Uint8Array {
  const xml = `<VTKFile type="PolyData" ${fileAttributes}><PolyData><Piece NumberOfPoints="4" NumberOfPolys="4">
<Points><DataArray type="Float32" NumberOfComponents="3" ${points}</DataArray></Points><Polys>
<DataArray type="Int32" Name="connectivity" format="ascii">${rows(FACES)}</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">3 6 9 12</DataArray></Polys></Piece></PolyData>`;
  return join(xml, appended, '</VTKFile>\n');
}

export const GLTF_BUFFER = join(pack('Float32', POINTS.flat()), pack('Uint16', FACES.flat()));

export function gltf(changes: object = {}): string {
  const document = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 4, type: 'VEC3' },
      { bufferView: 0, byteOffset: 48, componentType: 5123, count: 12, type: 'SCALAR' },
    ],
    bufferViews: [{ buffer: 0, byteLength: 72 }],
    buffers: [{ uri: `data:application/octet-stream;base64,${base64(GLTF_BUFFER)}`, byteLength: 72 }],
  };
  return JSON.stringify({ ...document, ...changes }, undefined, 1);
}

export const MESH_OBJECT = `<object id="1" name="tooth"><mesh>
<vertices>${POINTS.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`).join('\n')}</vertices>
<triangles>${FACES.map(([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`).join('\n')}</triangles></mesh></object>`;

export function modelXml(resources = MESH_OBJECT, build = '<item objectid="1"/>'): string {
  return `<model unit="inch"><resources>${resources}</resources><build>${build}</build></model>`;
}

export function threeMf(model = modelXml(), others: Record<string, string> = {}, level: 0 | 6 = 6): Uint8Array {
  const entries = Object.entries({ '3D/3dmodel.model': model, ...others }).map(([name, text]) => [name, strToU8(text)]);
  return zipSync(Object.fromEntries(entries), { level, mtime: new Date(2000, 0, 1) });
}

/** Formats of lines and words. */
export const TEXT_SAMPLES: Record<string, string> = {
  'a.stl': STL,
  'a.obj': OBJ,
  'a.off': OFF,
  'a.ply': PLY,
  'a.mesh': MEDIT,
  'old.msh': MSH2,
  'new.msh': MSH4,
  'a.vtk': VTK,
  'a.smesh': SMESH,
  'a.inp': ABAQUS,
};

export const OTHER_SAMPLES: Files = {
  'binary.stl': binaryStl('solid, or so it says'),
  'binary.off': join(
    'OFF BINARY\n',
    pack('Int32', [4, 4, 6], false),
    pack('Float32', POINTS.flat(), false),
    pack(
      'Int32',
      FACES.flatMap((face) => [3, ...face, 0]),
      false,
    ),
  ),
  'binary.ply': join(
    PLY.replace('ascii', 'binary_big_endian').replace(/(?<=end_header\n)[^]*/, ''),
    pack('Float32', POINTS.flat(), false),
    ...FACES.flatMap((face) => ['\x03', pack('Int32', face, false)]),
  ),
  'a.meshb': join(
    pack('Int32', [1, 2, 3, 20, 3, 4, 144, 4]),
    ...POINTS.flatMap((point) => [pack('Float64', point), pack('Int32', [0])]),
    pack('Int32', [8, 176, 1, 1, 2, 3, 4, 7, 54, 0]),
  ),
  'a.vtp': vtp(`format="ascii">${rows(POINTS)}`),
  'a.gltf': gltf(),
  'a.dae': collada(),
  'a.bdf': NASTRAN,
  'a.3mf': threeMf(modelXml(), {}, 0),
};

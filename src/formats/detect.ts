import { hasAt, indexOfText, latin1, viewOf } from './bytes.js';
import { imageFormatOf } from './images/detect-image.js';
import type { Source } from './source.js';

export type InputFormat =
  | 'stl'
  | 'obj'
  | 'off'
  | 'ply'
  | '3mf'
  | 'gltf'
  | 'glb'
  | 'msh'
  | 'medit'
  | 'vtk'
  | 'vtu'
  | 'pvtu'
  | 'tetgen'
  | 'xyz'
  | 'collada'
  | 'abaqus'
  | 'nastran'
  | 'step'
  | 'iges'
  | 'svg'
  | 'dxf'
  | 'poly';

export const STL_HEADER_BYTES = 84;
export const STL_TRIANGLE_BYTES = 50;

const DRAWING_EXTENSIONS = ['.svg', '.svgz', '.dxf', '.poly'];

/** The extensions of the files that can be read, for picking them out of a folder. Each may be followed by `.gz`. */
// prettier-ignore
export const INPUT_EXTENSIONS: readonly string[] = [
  '.stl', '.obj', '.off', '.ply', '.3mf', '.gltf', '.glb', '.msh', '.mesh', '.meshb', '.vtk', '.vtu', '.vtp',
  '.ele', '.smesh', '.dae', '.inp', '.bdf', '.nas', '.step', '.stp', '.iges', '.igs', ...DRAWING_EXTENSIONS,
];

const KNOWN =
  'STL, OBJ, OFF, PLY, 3MF, glTF, COLLADA, MSH, Medit, VTK, VTU, TetGen, Abaqus, Nastran, STEP, IGES, SVG or DXF';
const TABLE_EXTENSIONS = ['.xyz', '.xyzn', '.xyzrgb', '.csv', '.tsv', '.pts'];
/** Tables often bear these, but so does anything else. */
const TEXT_EXTENSIONS = ['.txt', '.asc', '.dat', '.lis'];

/** How each text format starts, after blank lines and `#` comments. */
const OPENINGS: [RegExp, InputFormat][] = [
  [/^ply\s/i, 'ply'],
  [/^(ST)?C?N?4?n?OFF(?![a-z])/i, 'off'],
  [/^\$(MeshFormat\b|(Comments|NOD)[ \t]*[\r\n])/i, 'msh'],
  [/^MeshVersionFormatted/i, 'medit'],
  [/^(?=<)[^]*?<VTKFile\b[^>]*PUnstructuredGrid/, 'pvtu'],
  [/^<[^]*?<VTKFile\b|^<VTKFile\b/, 'vtu'],
  [/^(?=<)[^]*?<(\w+:)?COLLADA\b/, 'collada'],
  [/^(?=<)(?![^]*?<(!doctype html|html)\b[^]*?<svg)[^]*?<(!doctype svg|(\w+:)?svg)[\s>]/i, 'svg'],
  [/^(999\s[^]*?[\r\n] *)?0[ \t]*[\r\n]\s*SECTION\b|^AutoCAD Binary DXF/i, 'dxf'],
];

/** Files that are often mistaken for a model, and what to do about each. */
const IMPOSTORS: [RegExp, string][] = [
  [/^AC10\d\d\0/, 'is a DWG file, which cannot be read; save it as DXF'],
  [/^version https:\/\/git-lfs/, 'is a Git LFS pointer, not the model itself; fetch the model with "git lfs pull"'],
  [
    /^(?=<)[^]*?<(!doctype html|html|head|body)\b/i,
    'is a web page, not a model; download the file itself (the "raw" or "download" link)',
  ],
  [/^(\$.*\s+)*\*KEYWORD\b/i, 'is an LS-DYNA deck; export its mesh for Abaqus or Nastran'],
  [
    /^(Kaydara FBX|; FBX|BLENDER|%PDF|7z\xbc\xaf|Rar!|\x89PNG|BZh\d|\xfd7zXZ)/,
    `is not a kind of file that can be read; unpack it or export the model as ${KNOWN}`,
  ],
];

export function extensionOf(name: string): string {
  return /\.[^./\\]*$/.exec(name)?.[0].toLowerCase() ?? '';
}

/** The extension of a file that is to be read, which may be followed by `.gz`. */
export function inputExtensionOf(name: string): string {
  return extensionOf(name.replace(/\.gz$/i, ''));
}

export function hasDrawingName(name: string): boolean {
  return DRAWING_EXTENSIONS.includes(inputExtensionOf(name));
}

/** Whether the length is just what a binary STL's count says. No header, not even `solid`, outweighs that. */
export function fitsBinaryStl(bytes: Uint8Array): boolean {
  if (bytes.length < STL_HEADER_BYTES) return false;
  return bytes.length === STL_HEADER_BYTES + STL_TRIANGLE_BYTES * viewOf(bytes).getUint32(STL_HEADER_BYTES - 4, true);
}

/** Whether there are control bytes where a binary STL has its count and first triangles. */
export function isBinary(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(bytes.length < STL_HEADER_BYTES ? 0 : STL_HEADER_BYTES - 4, 256);
  return fitsBinaryStl(bytes) || sample.some((byte) => byte < 9);
}

export function isBinaryMedit(bytes: Uint8Array): boolean {
  return [1, 2, 3, 4].some((version) => {
    const last = String.fromCharCode(version);
    return hasAt(bytes, 0, `\x01\0\0\0${last}\0\0\0`) || hasAt(bytes, 0, `\0\0\0\x01\0\0\0${last}`);
  });
}

/** The format of a file, by its content. The extension decides only among files that start with bare numbers. */
export function detectFormat(bytes: Uint8Array, source: Source): InputFormat {
  if (hasAt(bytes, 0, 'glTF') && bytes[5] === 0) return 'glb';
  if (hasAt(bytes, 0, 'PK\x03\x04')) return '3mf';
  if (isBinaryMedit(bytes)) return 'medit';
  if (fitsBinaryStl(bytes)) return 'stl';
  if (imageFormatOf(bytes)) source.fail('is a volume image; mesh it by itself first, with tetsmith IMAGE -o MESH');
  if (/^\s*#\s*vtk\s+DataFile/i.test(latin1(bytes.subarray(0, 256)))) return 'vtk';

  const start = firstWordAt(bytes);
  if (start === bytes.length)
    source.fail(`${bytes.length === 0 ? 'is empty' : 'holds no data'}; copy or export it again`);
  const head = latin1(bytes.subarray(start, start + 4096));
  for (const [opening, format] of OPENINGS) if (opening.test(head)) return format;
  if (stepStart(bytes) >= 0) return 'step';
  for (const [opening, advice] of IMPOSTORS) if (opening.test(head)) source.fail(advice);
  const extension = inputExtensionOf(source.name);
  if (TABLE_EXTENSIONS.includes(extension) && !isBinary(bytes) && !/^\s*(facet|v)\s/im.test(head)) return 'xyz';
  if (/^(solid|facet\s)/i.test(head)) return 'stl';
  // A long comment may come before the root.
  if (extension === '.svg' && head.startsWith('<')) return 'svg';
  // TetGen's .poly has the dimension 3 where Triangle's has 2, or nothing.
  if (extension === '.poly' && /^\d+([ \t,]+2\b|[ \t,]*[#\r\n])/.test(head)) return 'poly';
  if (isBinary(bytes)) {
    if (extension === '.stl' || startsLikeBinaryStl(bytes)) return 'stl';
  } else {
    if (head.startsWith('{')) return 'gltf';
    if (/^.{72}S[ 0]{6}1/m.test(latin1(bytes.subarray(0, 256)))) return 'iges';
    if (/^\*(\*|\s*[a-z])/i.test(head) || /^\*(node|heading)\s*(,|$)/im.test(head)) return 'abaqus';
    if (head.startsWith('$') || /^\s*(begin bulk|cend|sol \w+|grid\*?[\s,]+\d.*)\s*$/im.test(head)) return 'nastran';
    if (/^\s*(v\s+[-+.\dni]|f\s+-?\d|(mtllib|usemtl|vn|vt|o|g)\s)/im.test(head)) return 'obj';
    if (/^([-+]\.?\d|\d*\.\d)/.test(head) || TEXT_EXTENSIONS.includes(extension)) return 'xyz';
    if (/^\d+\s+\d/.test(head)) return extension === '.off' ? 'off' : 'tetgen';
    if (
      !INPUT_EXTENSIONS.includes(extension) &&
      /^\s*([-+]?\.?\d[\d.e+-]*(,\d+)?[,; \t]+){2}[-+]?\.?\d/im.test(head.replaceAll('"', ''))
    )
      return 'xyz';
  }
  return source.fail(`is not in a known format; export the model as ${KNOWN}`);
}

/** Where a STEP file starts, after any comments; or -1 if this is none. */
export function stepStart(bytes: Uint8Array): number {
  for (let at = 0; at < bytes.length; at++) {
    if (hasAt(bytes, at, '/*')) at = indexOfText(bytes, '*/', at + 2) + 1 || bytes.length;
    else if (bytes[at] > 32) return /^ISO-10303-21/i.test(latin1(bytes.subarray(at, at + 12))) ? at : -1;
  }
  return -1;
}

function firstWordAt(bytes: Uint8Array): number {
  let inComment = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === 10 || byte === 13) inComment = false;
    else if (byte === 35) inComment = true;
    else if (byte < 9 || (byte > 32 && !inComment)) return at;
  }
  return bytes.length;
}

/** Whether the first record has a normal of length 1 or 0, which other binary files have only by a rare chance. */
function startsLikeBinaryStl(bytes: Uint8Array): boolean {
  if (bytes.length < STL_HEADER_BYTES + STL_TRIANGLE_BYTES) return false;
  const view = viewOf(bytes);
  const length = Math.hypot(...[0, 4, 8].map((offset) => view.getFloat32(STL_HEADER_BYTES + offset, true)));
  return Math.abs(length - 1) < 0.01 || (length === 0 && view.getUint32(STL_HEADER_BYTES - 4, true) > 0);
}

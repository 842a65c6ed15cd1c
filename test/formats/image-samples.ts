// A 4 by 3 by 2 image, as other programs might save it.
import { deflateSync } from 'node:zlib';
import { join, pack } from './samples.js';

export const VALUES = Array.from({ length: 24 }, (_, i) => 100 * i - 300);

export function metaImage(lines = '', data = pack('Uint16', VALUES), file = 'LOCAL'): Uint8Array {
  const header = `ObjectType = Image\nNDims = 3\nDimSize = 4 3 2\nElementSpacing = 0.5 2 3\nElementType = MET_SHORT\n${lines}`;
  return join(`${header}ElementDataFile = ${file}\n`, data);
}

const LONG = ['OB', 'OW', 'SQ'];

/** Elements in the explicit little-endian form, from `{ 'ggggeeee': [type, value] }`. */
export function elements(given): Uint8Array {
  const encoded = Object.entries(given)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([tag, [type, value, isEncapsulated]]) => {
      const items = (list) =>
        join('', ...list.flatMap((item) => [pack('Uint16', [0xfffe, 0xe000]), pack('Int32', [item.length]), item]));
      let bytes = type === 'US' ? pack('Uint16', [value]) : type === 'SQ' ? items(value.map(elements)) : value;
      if (isEncapsulated) bytes = join(items([new Uint8Array(), value]), pack('Uint16', [0xfffe, 0xe0dd, 0, 0]));
      if (typeof bytes === 'string') bytes = join(bytes, bytes.length % 2 === 0 ? '' : type === 'UI' ? '\0' : ' ');
      const length = LONG.includes(type)
        ? join('\0\0', pack('Int32', [isEncapsulated ? -1 : bytes.length]))
        : pack('Uint16', [bytes.length]);
      return join(pack('Uint16', [parseInt(tag.slice(0, 4), 16), parseInt(tag.slice(4), 16)]), type, length, bytes);
    });
  return join(...encoded);
}

/** Slice `k` of the image, whose rows run along y and whose columns run along -z. */
export function dicomSlice(
  k: number,
  changes = {},
  syntax = '1.2.840.10008.1.2.1',
  wrap = (bytes) => bytes,
): Uint8Array {
  const data = elements({
    '00080018': ['UI', `1.2.${k}`],
    '0020000e': ['UI', '1.3'],
    '00200032': ['DS', `${10 - 3 * k}\\20\\30`],
    '00200037': ['DS', '0\\1\\0\\0\\0\\-1'],
    '00280010': ['US', 3],
    '00280011': ['US', 4],
    '00280030': ['DS', '2\\0.5'],
    '00280100': ['US', 16],
    '00280101': ['US', 12],
    '00281052': ['DS', '-1024'],
    // The bits above the twelve that are stored are set.
    '7fe00010': [
      'OW',
      pack(
        'Uint16',
        VALUES.slice(12 * (k % 2), 12 * (k % 2) + 12).map((value) => value + 1024 + 0x8000),
      ),
    ],
    ...changes,
  });
  const meta = elements({ '00020010': ['UI', syntax] });
  return join(
    '\0'.repeat(128),
    'DICM',
    elements({ '00020000': ['UL', pack('Int32', [meta.length])] }),
    meta,
    wrap(data),
  );
}

export const ENHANCED_DICOM = dicomSlice(0, {
  '00280008': ['IS', '2'],
  '52009230': ['SQ', [10, 7].map((x) => ({ '00209113': ['SQ', [{ '00200032': ['DS', `${x}\\20\\30`] }]] }))],
  '7fe00010': [
    'OW',
    pack(
      'Uint16',
      VALUES.map((value) => value + 1024),
    ),
  ],
});

const NRRD =
  'NRRD0004\ntype: short\ndimension: 3\nsizes: 4 3 2\nspace: LPS\nspace directions: (1,0,0) (0,1,0) (0,0,1)\nendian: little\n';

export function niftiOf(size: number[], slope: number, data: Uint8Array): Uint8Array {
  const bytes = join('\0'.repeat(344), 'n+1\0\0\0\0\0', data);
  bytes.set(pack('Int32', [348]));
  bytes.set(pack('Uint16', [3, ...size]), 40);
  bytes.set(pack('Uint16', [2, 8]), 70);
  bytes.set(pack('Float32', [1, 1, 1, 1, 0, 0, 0, 0, 352, slope]), 76);
  bytes.set(pack('Uint16', [1]), 252);
  return bytes;
}

export const IMAGE_SAMPLES = {
  'a.nii': niftiOf([4, 3, 2], 0.5, Uint8Array.from(VALUES)),
  'a.nrrd': join(`${NRRD}encoding: raw\n\n`, pack('Uint16', VALUES)),
  'text.nrrd': `${NRRD}encoding: ascii\n\n${VALUES.join(' ')}\n`,
  'a.mha': metaImage(),
  'packed.mha': metaImage('CompressedData = True\n', deflateSync(pack('Uint16', VALUES))),
  'a.dcm': ENHANCED_DICOM,
};

// What a page holds when it is opened, and the text in which it is stored there.
import { deflateSync, inflateSync } from 'fflate';
import type { Drawing, TriangleMesh } from '../base/drawing.js';
import { TetsmithError } from '../base/errors.js';
import type { Report } from '../base/report.js';
import type { Point, Surface, VolumeMesh } from '../base/types.js';
import type { VoxelImage } from '../operations/implicit/voxels.js';
import type { LevelOptions } from '../options/implicit-options.js';

export type Lengths = Pick<Report, 'edgeLength' | 'epsilon'>;

/** A model, with the warnings of the run or the reader that gave it, and the lengths that the run was given. */
export type Reported<Model> = Model & { report?: { warnings: { message: string; at?: Point }[] } & Partial<Lengths> };

/** The surface to mesh. If it was found in an image, it is the image that is meshed. */
export type Input = Reported<Surface> & { image?: VoxelImage & LevelOptions };

/** A drawing, a mesh of the plane, or both. */
export interface Flat {
  drawing?: Reported<Drawing>;
  mesh?: Reported<TriangleMesh>;
}

export interface Contents {
  name: string;
  input?: Input;
  mesh?: Reported<VolumeMesh>;
  repaired?: Reported<Surface>;
  flat?: Flat;
}

const ARRAYS = { Float64Array, Float32Array, Uint32Array, Int32Array, Uint16Array, Int16Array, Uint8Array, Int8Array };
/** Bytes encoded at a time: a multiple of three, and few enough to be the arguments of one call. */
const BASE64_RUN = 3 * 4096;

/** The empty page with contents put into it. */
export function embed(page: string, contents: Contents): Uint8Array {
  const end = page.lastIndexOf('</body>');
  try {
    const script = `<script id="contents" type="application/json">${pack(contents)}</script>`;
    return new TextEncoder().encode(page.slice(0, end) + script + page.slice(end));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new TetsmithError('too-large', `${contents.name}: too large for a web page, which holds about 500 MB`);
  }
}

/** JSON that is safe inside a script element, with each typed array deflated. */
export function pack(contents: Contents): string {
  const json = JSON.stringify(contents, (key, value) => {
    // The rest of a report has timings, and the same input must give the same page.
    if (key === 'report')
      return value && { warnings: value.warnings, edgeLength: value.edgeLength, epsilon: value.epsilon };
    if (!ArrayBuffer.isView(value)) return value;
    const bytes = deflateSync(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), { level: 1 });
    let base64 = '';
    for (let at = 0; at < bytes.length; at += BASE64_RUN)
      base64 += btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + BASE64_RUN)));
    return { array: value.constructor.name, base64 };
  });
  return json.replaceAll('<', '\\u003c');
}

export function unpack(text: string): Contents {
  return JSON.parse(text, (_, value) => {
    if (!value?.array) return value;
    const binary = atob(value.base64);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return new ARRAYS[value.array as keyof typeof ARRAYS](inflateSync(bytes).slice().buffer);
  });
}

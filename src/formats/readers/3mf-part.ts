import type { TextureImage } from '../../base/types.js';
import { List } from '../lists.js';
import { Paint } from '../paint.js';
import { DAMAGED, quoted, type Source } from '../source.js';
import { outOfRange } from '../surface-builder.js';
import { Properties } from './3mf-properties.js';
import type { SceneMesh, Transform } from './scene.js';
import { type Attributes, type Fail, parseXml } from './xml.js';

/** A build item or a component. `path` names another model part, as the production extension allows. */
export interface Use {
  id: string;
  path: string | undefined;
  transform: Transform | undefined;
  isPrintable: boolean;
}

export interface ModelObject {
  name: string | undefined;
  /** A support, or a mesh that only steers the print. */
  isHelper: boolean;
  meshes: SceneMesh[];
  components: Use[];
}

/** One XML document of a 3MF package. */
export interface ModelPart {
  unit: string;
  objects: Map<string, ModelObject>;
  build: Use[];
}

/** Elements of extensions that shape an object by other means than triangles. */
const OTHER_SHAPES = ['beamlattice', 'booleanshape', 'displacementmesh', 'levelset'];

/** The settings by which Cura marks a mesh that adds no material to the model. */
const CURA_HELPERS = /^(cura:)?(anti_overhang|support|infill|cutting)_mesh$/;

export function readPart(bytes: Uint8Array, source: Source, imageAt: (path: string) => TextureImage): ModelPart {
  const part: ModelPart = { unit: 'millimeter', objects: new Map(), build: [] };
  const properties = new Properties(imageAt);
  let paint = new Paint(properties.materials);
  let object: ModelObject | undefined;
  let defaults: Attributes = {};
  let coordinates = new List(Float64Array);
  let corners = new List(Uint32Array);
  let tags: string[] = [];
  // Extensions have vertices and triangles of their own, such as those of slices.
  let isInMesh = false;
  let isInHelperSetting = false;

  const addTriangle = (attributes: Attributes, fail: Fail): void => {
    const count = coordinates.length / 3;
    for (const key of ['v1', 'v2', 'v3']) {
      const index = numberOf(attributes[key], fail);
      if (!Number.isInteger(index) || index < 0 || index >= count) fail(outOfRange(index, count, 0));
      corners.push(index);
    }
    const { pid = defaults.pid, p1 = defaults.pindex, p2 = p1, p3 = p1 } = attributes;
    tags.push(pid === undefined ? '' : properties.apply(pid, [p1, p2, p3].map(Number), paint, tags.length));
  };
  const open = (name: string, attributes: Attributes, fail: Fail): void => {
    if (isInMesh && name === 'vertex') for (const axis of 'xyz') coordinates.push(numberOf(attributes[axis], fail));
    else if (isInMesh && name === 'triangle') addTriangle(attributes, fail);
    else if (name === 'mesh') isInMesh = true;
    else if (name === 'metadata' || name === 'setting')
      isInHelperSetting = CURA_HELPERS.test(attributes.name ?? attributes.key ?? '');
    else if (name === 'model') part.unit = attributes.unit ?? part.unit;
    else if (name === 'component') object?.components.push(useOf(attributes, fail));
    else if (name === 'item') part.build.push(useOf(attributes, fail));
    else if (name === 'object') {
      defaults = attributes;
      object = { name: attributes.name, isHelper: /support$/.test(attributes.type ?? ''), meshes: [], components: [] };
      part.objects.set(attributes.id ?? '', object);
      if (prefixed(attributes, 'meshresolution') === 'lowres')
        source.warn('has a mesh that is only a coarse stand-in for its slices, which were not read');
    } else if (OTHER_SHAPES.includes(name)) {
      fail(`has a ${name}, which cannot be read; export the model as a plain mesh`);
    } else properties.open(name, attributes);
  };
  const close = (name: string): void => {
    isInHelperSetting = false;
    if (name === 'object') object = undefined;
    if (name !== 'mesh') return;
    isInMesh = false;
    const own = tags;
    const triangles = corners.toArray();
    object?.meshes.push({
      positions: coordinates.toArray(),
      triangles,
      tagOf: (face) => own[face],
      appearance: paint.finish(triangles),
    });
    paint = new Paint(properties.materials);
    coordinates = new List(Float64Array);
    corners = new List(Uint32Array);
    tags = [];
  };
  const text = (value: string): void => {
    if (isInHelperSetting && object && /^\s*(true|1)\s*$/i.test(value)) object.isHelper = true;
  };
  parseXml(bytes, source, { open, close, text });
  return part;
}

function numberOf(text: string | undefined, fail: Fail): number {
  const value = text?.trim() ? Number(text) : NaN;
  return Number.isFinite(value) ? value : fail(`${quoted(text ?? '')} is not a finite number; ${DAMAGED}`);
}

function useOf(attributes: Attributes, fail: Fail): Use {
  const words = attributes.transform?.match(/\S+/g) ?? undefined;
  if (words && words.length !== 12) fail(`has a transform of ${words.length} numbers instead of 12; ${DAMAGED}`);
  return {
    id: attributes.objectid ?? '',
    path: prefixed(attributes, 'path'),
    transform: words?.map((word) => numberOf(word, fail)),
    isPrintable: !/^(0|false)$/.test(attributes.printable ?? ''),
  };
}

/** An attribute of an extension, whatever prefix the file gives to that. */
function prefixed(attributes: Attributes, name: string): string | undefined {
  return attributes[Object.keys(attributes).find((key) => key.endsWith(`:${name}`)) ?? name];
}

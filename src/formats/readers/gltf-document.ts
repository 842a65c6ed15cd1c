// glTF Transform decodes the data. It trusts every count, offset and index in a file, and wants every buffer and image
// that the file names, so it is given a copy that holds only what is needed, with each of those numbers checked.
import { type Document, type GLTF, Logger, WebIO } from '@gltf-transform/core';
import type { TextureImage } from '../../base/types.js';
import { imageLoader } from '../paint.js';
import { CUT_SHORT, DAMAGED, quoted, type Source, tooLarge, unescaped } from '../source.js';
import { decodeBase64 } from './base64.js';
import type { Json } from './gltf-json.js';

const COMPONENT_BYTES = new Map([
  [5120, 1],
  [5121, 1],
  [5122, 2],
  [5123, 2],
  [5125, 4],
  [5126, 4],
]);
const COMPONENTS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };
export type AccessorType = keyof typeof COMPONENTS;

/** The attributes that decide where a vertex lies. */
const ATTRIBUTES: [RegExp, AccessorType][] = [
  [/^POSITION$/, 'VEC3'],
  [/^(JOINTS|WEIGHTS)_\d+$/, 'VEC4'],
];
/** Those that say how it looks. One of another type is passed over. */
const PAINT: Record<string, AccessorType[]> = { COLOR_0: ['VEC3', 'VEC4'], TEXCOORD_0: ['VEC2'] };
const DRACO = 'KHR_draco_mesh_compression';
const MESHOPT = 'EXT_meshopt_compression';
export const TRIANGLES = 4;
export const FAN = 6;

/** Gathers what is asked of a glTF file, and then decodes it all at once. */
export class GltfCopy {
  private readonly accessors: Copies<GLTF.IAccessor>;
  private readonly views: Copies<GLTF.IBufferView>;
  private readonly buffers: Copies<GLTF.IBuffer>;
  private readonly materials: Copies<GLTF.IMaterial>;
  private readonly meshes: Copies<GLTF.IMesh>;
  /** Where each range of a buffer ends, to be held against the buffer once that is fetched. */
  private readonly ends: { owner: Json; buffer: number; end: number }[] = [];
  /** The accessors that list the items which a sparse one changes, to be held against its count once decoded. */
  private readonly changed: { owner: Json; indices: number; count: number }[] = [];
  private readonly extensions = new Set<string>();
  private readonly fetched = new Map<Json, Uint8Array>();
  private readonly loadImage: (path: string) => Promise<TextureImage>;
  private spent = 0;

  constructor(
    json: Json,
    private readonly binaryChunk: Uint8Array | undefined,
    private readonly source: Source,
  ) {
    this.loadImage = imageLoader(source);
    this.accessors = new Copies(json.get('accessors'), (accessor) => this.copyAccessor(accessor));
    this.views = new Copies(json.get('bufferViews'), (view) => this.copyView(view));
    this.buffers = new Copies(json.get('buffers'), (_, index) => ({ uri: `buffer${index}`, byteLength: 0 }));
    this.materials = new Copies(json.get('materials'), (material, index) => ({
      name: material.get('name').text() || `material ${index}`,
    }));
    this.meshes = new Copies(json.get('meshes'), (mesh) => this.copyMesh(mesh));
  }

  /** Counts bytes against the size limit, since a small file can ask for the same data any number of times. */
  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent > this.source.maxBytes) throw tooLarge(this.source.name, 'unpacks to', this.source.maxBytes);
  }

  /** The place, among the accessors of the decoded document, of the one that `reference` picks. */
  accessor(reference: Json, type: AccessorType): number {
    const accessor = reference.among(this.accessors.originals);
    if (accessor.get('type').text() !== type) accessor.fail(`is not of the type ${type}; ${DAMAGED}`);
    return this.accessors.placeOf(reference);
  }

  /** The same for the file's mesh with this index. */
  mesh(index: number): number {
    return this.meshes.placeAt(index);
  }

  /** The file's materials that the meshes use, with their names, in the order of the decoded document. */
  usedMaterials(): [Json, string][] {
    return [...this.materials.places].map(([original, place]) => [original, this.materials.items[place].name!]);
  }

  /** An image that is in a file of its own, in a data URI or in a buffer. */
  async image(image: Json, index: number): Promise<TextureImage> {
    const uri = image.get('uri').text();
    if (uri && !/^data:/i.test(uri)) return this.loadImage(unescaped(uri));
    const view = uri ? undefined : image.get('bufferView').among(this.views.originals);
    const whole = await this.fetch(view?.get('buffer').among(this.buffers.originals) ?? image);
    const start = view?.get('byteOffset').whole(0) ?? 0;
    const bytes = view ? whole.slice(start, start + view.get('byteLength').whole()) : whole;
    this.spend(bytes.length);
    return { name: `image${index}.${image.get('mimeType').text().replace(/.*\//, '')}`, bytes };
  }

  async decode(): Promise<Document> {
    const resources: Record<string, Uint8Array<ArrayBuffer>> = {};
    for (const [original, place] of this.buffers.places)
      resources[this.buffers.items[place].uri!] = (await this.fetch(original)) as Uint8Array<ArrayBuffer>;
    for (const { owner, buffer, end } of this.ends) {
      if (end > resources[this.buffers.items[buffer].uri!].length)
        owner.fail(`reaches past the end of its data; ${CUT_SHORT}`);
    }
    const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
    const extensions = [...this.extensions];
    if (extensions.length > 0) await (await import('./gltf-codecs.js')).addCodecs(io, extensions, this.source);
    const json: GLTF.IGLTF = {
      asset: { version: '2.0' },
      extensionsUsed: extensions,
      buffers: this.buffers.items,
      bufferViews: this.views.items,
      accessors: this.accessors.items,
      materials: this.materials.items,
      meshes: this.meshes.items,
    };
    const document = await io
      .readJSON({ json, resources })
      .catch(() => this.source.fail(`its data cannot be decoded; ${DAMAGED}`));
    const accessors = document.getRoot().listAccessors();
    for (const { owner, indices, count } of this.changed)
      for (const item of accessors[indices].getArray()!)
        if (!(item >= 0 && item < count)) owner.fail(`changes item ${item} of ${count}; ${DAMAGED}`);
    return document;
  }

  private copyMesh(mesh: Json): GLTF.IMesh {
    const primitives = mesh
      .get('primitives')
      .items()
      .flatMap((primitive) => this.copyPrimitive(primitive) ?? []);
    return { name: mesh.get('name').text(), primitives, weights: mesh.get('weights').numbers() };
  }

  private copyPrimitive(primitive: Json): GLTF.IMeshPrimitive | undefined {
    const mode = primitive.get('mode').whole(TRIANGLES);
    if (mode > FAN) primitive.fail(`has the unknown mode ${mode}; ${DAMAGED}`);
    const attributes = this.copyAttributes(primitive.get('attributes'));
    if (mode < TRIANGLES || attributes.POSITION === undefined) {
      this.source.warn(`${mode < TRIANGLES ? 'points and lines' : 'primitives without positions'} were left out`);
      return undefined;
    }
    const [indices, material] = [primitive.get('indices'), primitive.get('material')];
    const draco = primitive.get('extensions').get(DRACO);
    if (draco.exists) this.extensions.add(DRACO);
    const packed = Object.keys(attributes).filter((name) => draco.get('attributes').get(name).exists);
    return {
      mode: mode as GLTF.MeshPrimitiveMode,
      attributes,
      indices: indices.exists ? this.accessor(indices, 'SCALAR') : undefined,
      material: material.exists ? this.materials.placeOf(material) : undefined,
      targets: primitive
        .get('targets')
        .items()
        .map((target) => this.copyAttributes(target)),
      extensions: {
        [DRACO]: draco.exists && {
          bufferView: this.views.placeOf(draco.get('bufferView')),
          attributes: Object.fromEntries(packed.map((name) => [name, draco.get('attributes').get(name).whole()])),
        },
      },
    };
  }

  private copyAttributes(attributes: Json): Record<string, number> {
    const copy: Record<string, number> = {};
    if (attributes.get('NORMAL').exists) this.source.leaveOutNormals();
    for (const name of attributes.keys())
      for (const [pattern, type] of ATTRIBUTES)
        if (pattern.test(name)) copy[name] = this.accessor(attributes.get(name), type);
    for (const [name, types] of Object.entries(PAINT)) {
      const accessor = attributes.get(name).exists
        ? this.accessors.originals[attributes.get(name).number(-1)]
        : undefined;
      const type = types.find((one) => one === accessor?.get('type').text());
      if (type) copy[name] = this.accessor(attributes.get(name), type);
    }
    return copy;
  }

  private copyAccessor(accessor: Json): GLTF.IAccessor {
    const type = accessor.get('type').text() as AccessorType;
    const count = accessor.get('count').whole();
    const componentType = componentTypeOf(accessor);
    const itemBytes = COMPONENTS[type] * COMPONENT_BYTES.get(componentType)!;
    const data = accessor.get('bufferView').exists ? this.copyRange(accessor, count, itemBytes) : {};
    this.spend(8 * count * COMPONENTS[type]);
    const copy = { type, count, componentType, normalized: accessor.get('normalized').flag(), ...data };
    const sparse = accessor.get('sparse');
    if (!sparse.exists) return copy;
    const changes = sparse.get('count').whole();
    const indexType = componentTypeOf(sparse.get('indices'));
    const indices = this.copyRange(sparse.get('indices'), changes, COMPONENT_BYTES.get(indexType)!);
    const values = this.copyRange(sparse.get('values'), changes, itemBytes);
    this.spend(8 * changes * COMPONENTS[type]);
    const listed = this.accessors.items.push({ type: 'SCALAR', count: changes, componentType: indexType, ...indices });
    this.changed.push({ owner: sparse, indices: listed - 1, count });
    return { ...copy, sparse: { count: changes, indices: { componentType: indexType, ...indices }, values } };
  }

  private copyRange(owner: Json, count: number, itemBytes: number): { bufferView: number; byteOffset: number } {
    const bufferView = this.views.placeOf(owner.get('bufferView'));
    const { byteLength, byteStride = itemBytes } = this.views.items[bufferView];
    const byteOffset = owner.get('byteOffset').whole(0);
    if (count > 0 && byteOffset + (count - 1) * byteStride + itemBytes > byteLength)
      owner.fail(`reaches past the end of its data; ${CUT_SHORT}`);
    return { bufferView, byteOffset };
  }

  private copyView(view: Json): GLTF.IBufferView {
    const byteStride = view.get('byteStride').whole(0) || undefined;
    // Khronos has taken the extension over under a name of its own.
    const packed = [MESHOPT, 'KHR_meshopt_compression']
      .map((name) => view.get('extensions').get(name))
      .find(({ exists }) => exists);
    if (!packed) return { ...this.copyBytes(view), byteStride };
    this.extensions.add(MESHOPT);
    const stream = {
      ...this.copyBytes(packed),
      count: packed.get('count').whole(),
      byteStride: packed.get('byteStride').whole(),
      mode: packed.get('mode').text(),
      filter: packed.get('filter').text() || 'NONE',
    };
    const byteLength = stream.count * stream.byteStride;
    this.spend(byteLength);
    return { buffer: stream.buffer, byteLength, byteStride, extensions: { [MESHOPT]: stream } };
  }

  private copyBytes(owner: Json): { buffer: number; byteOffset: number; byteLength: number } {
    const buffer = this.buffers.placeOf(owner.get('buffer'));
    const [byteOffset, byteLength] = [owner.get('byteOffset').whole(0), owner.get('byteLength').whole()];
    this.ends.push({ owner, buffer, end: byteOffset + byteLength });
    return { buffer, byteOffset, byteLength };
  }

  private async fetch(buffer: Json): Promise<Uint8Array> {
    if (!this.fetched.has(buffer)) this.spend(this.fetched.set(buffer, await this.load(buffer)).get(buffer)!.length);
    return this.fetched.get(buffer)!;
  }

  private async load(buffer: Json): Promise<Uint8Array> {
    const uri = buffer.get('uri').text();
    if (!uri) return this.binaryChunk ?? buffer.fail(`has no data; ${CUT_SHORT}`);
    if (/^data:/i.test(uri))
      return decodeBase64(new TextEncoder().encode(uri.slice(uri.indexOf(',') + 1)), this.source);
    const path = unescaped(uri).replaceAll('\\', '/');
    if (/^\/|:|\0|(^|\/)\.\.(\/|$)/.test(path)) {
      buffer.fail(
        `refers to ${quoted(uri)}, outside the model's folder; put that file in the folder, or export as GLB`,
      );
    }
    const bytes = await this.source.options.readCompanion?.(path);
    return bytes ?? buffer.fail(`needs the file ${quoted(path)}; put it beside the model, or export as GLB`);
  }
}

/** One list of the copy. An item joins it when it is first referred to. */
class Copies<Item> {
  readonly originals: Json[];
  readonly items: Item[] = [];
  readonly places = new Map<Json, number>();

  constructor(
    list: Json,
    private readonly copy: (original: Json, index: number) => Item,
  ) {
    this.originals = list.items();
  }

  placeOf(reference: Json): number {
    reference.among(this.originals);
    return this.placeAt(reference.whole());
  }

  placeAt(index: number): number {
    const original = this.originals[index];
    if (!this.places.has(original)) this.places.set(original, this.items.push(this.copy(original, index)) - 1);
    return this.places.get(original)!;
  }
}

function componentTypeOf(owner: Json): GLTF.AccessorComponentType {
  const type = owner.get('componentType').whole();
  if (!COMPONENT_BYTES.has(type)) owner.fail(`has an unknown component type; ${DAMAGED}`);
  return type as GLTF.AccessorComponentType;
}

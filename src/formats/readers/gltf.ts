import { hasAt, viewOf } from '../bytes.js';
import type { Geometry } from '../model.js';
import { CUT_SHORT, DAMAGED, grouped, quoted, type Source } from '../source.js';
import { unrolled } from '../strips.js';
import { outOfRange } from '../surface-builder.js';
import { Accessors } from './gltf-accessors.js';
import { Json } from './gltf-json.js';
import { flattenScene, type SceneMesh, type SceneNode, type Transform } from './scene.js';

const TRIANGLES = 4;
const FAN = 6;
/** Required extensions that are understood, or that concern only appearance. */
const HARMLESS_EXTENSIONS = /texture|material|light|technique|KHR_mesh_quantization|EXT_mesh_gpu_instancing/;
/** Roughly the memory that one instance takes. */
const INSTANCE_BYTES = 500;

/**
 * Reads glTF 2, as JSON or GLB. General glTF libraries trust the counts and offsets in a file and load its images,
 * whereas this takes the geometry alone and checks every reference.
 */
export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const [text, binaryChunk] = hasAt(bytes, 0, 'glTF') ? chunksOf(bytes, source) : [bytes];
  const document = parse(text, source);
  const scene = await new SceneReader(document, new Accessors(document, binaryChunk, source), source).read();
  return { surface: { ...flattenScene(scene, source), unit: 'meter' } };
}

function chunksOf(bytes: Uint8Array, source: Source): Uint8Array[] {
  const view = viewOf(bytes);
  const length = bytes.length < 20 ? Infinity : view.getUint32(8, true);
  if (length > bytes.length) source.fail(`ends after ${grouped(bytes.length)} bytes, before its data do; ${CUT_SHORT}`);
  if (view.getUint32(4, true) !== 2) source.fail('is not in version 2 of glTF; export it as glTF 2.0');
  const textEnd = 20 + view.getUint32(12, true);
  const text = bytes.subarray(20, textEnd);
  return hasAt(bytes, textEnd + 4, 'BIN\0') ? [text, bytes.subarray(textEnd + 8, length)] : [text];
}

function parse(text: Uint8Array, source: Source): Json {
  let document: Json;
  try {
    document = new Json(JSON.parse(new TextDecoder().decode(text).replaceAll('\0', ' ')), '', source);
  } catch (error) {
    const place = /position \d+/.exec((error as Error).message);
    return source.fail(`is not valid JSON${place ? ` at ${place[0]}` : ''}; ${CUT_SHORT}`);
  }
  if (!document.get('asset').get('version').text().startsWith('2')) {
    source.fail('is JSON, but not version 2 of glTF; export the model as glTF 2.0');
  }
  for (const extension of document.get('extensionsRequired').items()) {
    if (HARMLESS_EXTENSIONS.test(extension.text())) continue;
    source.fail(`needs the extension ${quoted(extension.text())}; export it without compression or extensions`);
  }
  return document;
}

class SceneReader {
  private readonly materials: Json[];

  constructor(
    private readonly document: Json,
    private readonly accessors: Accessors,
    private readonly source: Source,
  ) {
    this.materials = document.get('materials').items();
  }

  async read(): Promise<SceneNode> {
    const { document } = this;
    const shapes: SceneNode[] = [];
    for (const mesh of document.get('meshes').items()) shapes.push(await this.readMesh(mesh));
    const entries = document.get('nodes').items();
    const nodes = entries.map((entry): SceneNode => ({ transform: transformOf(entry), meshes: [], children: [] }));
    for (const [i, entry] of entries.entries()) {
      const name = (nodes[i].name = entry.get('name').text());
      const children = entry
        .get('children')
        .items()
        .map((child) => child.among(nodes));
      if (entry.get('skin').exists) this.source.warn('has skinned meshes, which were read in their bind pose');
      if (!entry.get('mesh').exists) {
        nodes[i].children = children;
        continue;
      }
      const shape = entry.get('mesh').among(shapes);
      const instances = await this.readInstances(
        entry.get('extensions').get('EXT_mesh_gpu_instancing').get('attributes'),
      );
      nodes[i].children = instances
        .map((transform): SceneNode => ({ ...shape, name: name || shape.name, transform }))
        .concat(children);
    }
    return { meshes: [], children: nodes.length > 0 ? this.rootsAmong(nodes) : shapes };
  }

  private rootsAmong(nodes: SceneNode[]): SceneNode[] {
    const scenes = this.document.get('scenes').items();
    const children = new Set(nodes.flatMap((node) => node.children));
    const parentless = nodes.filter((node) => !children.has(node));
    if (scenes.length === 0) return parentless;
    const chosen = this.document.get('scene');
    const scene = chosen.exists ? chosen.among(scenes) : scenes[0];
    const roots = new Set(
      scene
        .get('nodes')
        .items()
        .map((root) => root.among(nodes)),
    );
    const others = parentless.filter((node) => !roots.has(node) && node.children.length > 0).length;
    if (others > 0) this.source.warn(`nodes that are not in its default scene were left out (${grouped(others)})`);
    return [...roots];
  }

  private async readMesh(mesh: Json): Promise<SceneNode> {
    const meshes: SceneMesh[] = [];
    for (const primitive of mesh.get('primitives').items()) {
      const mode = primitive.get('mode').whole(TRIANGLES);
      if (primitive.get('targets').exists) this.source.warn('has morph targets, which were not applied');
      if (mode > FAN) primitive.fail(`has the unknown mode ${mode}; ${DAMAGED}`);
      if (mode < TRIANGLES) this.source.warn('points and lines were left out');
      else meshes.push(await this.readPrimitive(primitive, mode));
    }
    return { name: mesh.get('name').text(), meshes, children: [] };
  }

  private async readPrimitive(primitive: Json, mode: number): Promise<SceneMesh> {
    const positions = await this.accessors.read(primitive.get('attributes').get('POSITION'), 3);
    const count = positions.length / 3;
    const listed = primitive.get('indices');
    const indices = listed.exists ? await this.accessors.read(listed, 1) : new Float64Array(count).map((_, i) => i);
    this.accessors.spend(12 * indices.length);
    for (const index of indices) {
      if (!Number.isInteger(index) || index < 0 || index >= count) primitive.fail(outOfRange(index, count, 0));
    }
    if (mode === TRIANGLES && indices.length % 3 !== 0) primitive.fail(`ends in the middle of a triangle; ${DAMAGED}`);
    const material = primitive.get('material');
    const tag = material.exists
      ? material.among(this.materials).get('name').text() || `material ${material.whole()}`
      : '';
    return { positions, triangles: mode === TRIANGLES ? indices : unrolled(indices, mode === FAN), tagOf: () => tag };
  }

  /** The transform of each instance; a node without the extension has one instance, in place. */
  private async readInstances(attributes: Json): Promise<(Transform | undefined)[]> {
    if (!attributes.exists) return [undefined];
    const column = async (key: string, size: number): Promise<Float64Array> =>
      attributes.get(key).exists ? this.accessors.read(attributes.get(key), size) : new Float64Array();
    const [moves, turns, scales] = [
      await column('TRANSLATION', 3),
      await column('ROTATION', 4),
      await column('SCALE', 3),
    ];
    const count = Math.max(moves.length / 3, turns.length / 4, scales.length / 3);
    this.accessors.spend(INSTANCE_BYTES * count);
    const row = (values: Float64Array, i: number, fallback: number[]): number[] =>
      fallback.map((value, k) => values[fallback.length * i + k] ?? value);
    return Array.from({ length: count }, (_, i) =>
      affine(row(moves, i, [0, 0, 0]), row(turns, i, [0, 0, 0, 1]), row(scales, i, [1, 1, 1])),
    );
  }
}

function transformOf(node: Json): Transform {
  const matrix = node.get('matrix');
  if (matrix.exists) return matrix.numbers(new Array(16).fill(0)).filter((_, i) => i % 4 < 3);
  const move = node.get('translation').numbers([0, 0, 0]);
  return affine(move, node.get('rotation').numbers([0, 0, 0, 1]), node.get('scale').numbers([1, 1, 1]));
}

/** Scales, turns by a quaternion, then moves. Stored quaternions are rounded, so their length is divided out. */
function affine(move: number[], [x, y, z, w]: number[], scale: number[]): Transform {
  const s = 2 / (x * x + y * y + z * z + w * w || 1);
  const axes = [
    [1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)],
    [s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)],
    [s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)],
  ];
  return [...axes.flatMap((axis, i) => axis.map((value) => value * scale[i])), ...move];
}

import type { Accessor, Material, Mesh } from '@gltf-transform/core';
import { hasAt, viewOf } from '../bytes.js';
import { MOST_JSON_BYTES } from '../json-text.js';
import type { Geometry } from '../model.js';
import { CUT_SHORT, DAMAGED, grouped, quoted, type Source } from '../source.js';
import { type AccessorType, GltfCopy } from './gltf-document.js';
import { Json } from './gltf-json.js';
import { type Finish, appearanceOf, readFinishes } from './gltf-materials.js';
import { type Pose, posed, valuesOf } from './gltf-meshes.js';
import {
  affine,
  compose,
  flattenScene,
  IDENTITY,
  MAX_DEPTH,
  type SceneMesh,
  type SceneNode,
  type Transform,
} from './scene.js';

/** Required extensions that are understood, or that concern only appearance. */
const KNOWN_EXTENSIONS =
  /texture|material|light|technique|_(mesh_quantization|mesh_gpu_instancing|draco_mesh_compression|meshopt_compression|node_visibility)$/;
const INSTANCE_COLUMNS: [name: string, type: AccessorType, fallback: number[]][] = [
  ['TRANSLATION', 'VEC3', [0, 0, 0]],
  ['ROTATION', 'VEC4', [0, 0, 0, 1]],
  ['SCALE', 'VEC3', [1, 1, 1]],
];
/** Roughly the memory that one instance or joint takes. */
const INSTANCE_BYTES = 500;

/** Reads glTF 2, as JSON or GLB. */
export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const [text, binaryChunk] = hasAt(bytes, 0, 'glTF') ? chunksOf(bytes, source) : [bytes];
  const json = parse(text, source);
  const scene = await new SceneReader(json, new GltfCopy(json, binaryChunk, source), source).read();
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
  if (text.length > MOST_JSON_BYTES)
    source.fail(
      `has more than ${grouped(MOST_JSON_BYTES)} bytes of JSON, the most that can be parsed; export it as GLB`,
    );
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
    if (KNOWN_EXTENSIONS.test(extension.text())) continue;
    source.fail(`needs the extension ${quoted(extension.text())}; export it without that`);
  }
  return document;
}

/** Takes the nodes straight from the JSON. glTF Transform would split each matrix into factors, and so lose a shear. */
class SceneReader {
  private readonly nodes: Json[];
  private readonly meshes: Json[];
  private readonly skins: Json[];
  private readonly children = new Map<Json, Json[]>();
  private readonly parents = new Map<Json, Json>();
  private readonly plainMeshes = new Map<Json, SceneMesh[]>();
  private finishes = new Map<Material | null, Finish>();
  private decoded: { accessors: Accessor[]; meshes: Mesh[] } = { accessors: [], meshes: [] };

  constructor(
    private readonly json: Json,
    private readonly copy: GltfCopy,
    private readonly source: Source,
  ) {
    this.nodes = json.get('nodes').items();
    this.meshes = json.get('meshes').items();
    this.skins = json.get('skins').items();
    for (const node of this.nodes) {
      this.children.set(node, this.nodesIn(node.get('children')));
      for (const child of this.children.get(node)!) this.parents.set(child, node);
    }
  }

  async read(): Promise<SceneNode> {
    const { nodes, meshes, copy } = this;
    for (const index of meshes.keys()) copy.mesh(index);
    for (const skin of this.skins) this.ask(skin.get('inverseBindMatrices'), 'MAT4');
    for (const node of nodes) for (const [name, type] of INSTANCE_COLUMNS) this.ask(instancingOf(node).get(name), type);
    const root = (await copy.decode()).getRoot();
    this.decoded = { accessors: root.listAccessors(), meshes: root.listMeshes() };
    const finishes = await readFinishes(this.json, copy);
    this.finishes = new Map(root.listMaterials().map((material, i) => [material, finishes[i]]));
    if (nodes.length === 0) return { meshes: [], children: meshes.map((_, index) => this.shapeOf(index)) };

    const scene: SceneNode = { meshes: [], children: [] };
    const skinned: SceneNode[] = [];
    const reached = new Map<Json, SceneNode>();
    const reach = (node: Json): SceneNode[] => {
      if (!node.get('extensions').get('KHR_node_visibility').get('visible').flag(true)) {
        this.source.warn('hidden nodes were left out');
        return [];
      }
      if (!reached.has(node))
        reached.set(node, { name: node.get('name').text(), transform: transformOf(node), meshes: [], children: [] });
      return [reached.get(node)!];
    };
    scene.children = this.roots().flatMap(reach);
    // The map grows while it is walked, which stands in for recursion, since the depth is not yet bounded.
    for (const [node, placed] of reached) {
      placed.children = this.children.get(node)!.flatMap(reach);
      if (!node.get('mesh').exists) continue;
      node.get('mesh').among(meshes);
      const shape = this.shapeOf(node.get('mesh').whole(), node);
      // The joints alone place a skinned mesh: neither its node's transform counts nor those above it.
      if (node.get('skin').exists) skinned.push(shape);
      else
        placed.children = [...this.instancesOf(node).map((transform) => ({ ...shape, transform })), ...placed.children];
    }
    return { meshes: [], children: [scene, ...skinned] };
  }

  private nodesIn(list: Json): Json[] {
    return list.items().map((item) => item.among(this.nodes));
  }

  private ask(reference: Json, type: AccessorType): number | undefined {
    return reference.exists ? this.copy.accessor(reference, type) : undefined;
  }

  /** The values of an accessor that was asked for before the decoding; none if the file has no such reference. */
  private valuesAt(reference: Json, type: AccessorType): Float64Array {
    const place = this.ask(reference, type);
    return place === undefined ? new Float64Array() : valuesOf(this.decoded.accessors[place]);
  }

  private roots(): Json[] {
    const scenes = this.json.get('scenes').items();
    const parentless = this.nodes.filter((node) => !this.parents.has(node));
    if (scenes.length === 0) return parentless;
    const chosen = this.json.get('scene');
    const roots = new Set(this.nodesIn((chosen.exists ? chosen.among(scenes) : scenes[0]).get('nodes')));
    const isEmpty = (node: Json): boolean => !node.get('mesh').exists && this.children.get(node)!.length === 0;
    const others = parentless.filter((node) => !roots.has(node) && !isEmpty(node)).length;
    if (others > 0) this.source.warn(`nodes that are not in its default scene were left out (${grouped(others)})`);
    return [...roots];
  }

  private shapeOf(index: number, node?: Json): SceneNode {
    const [original, mesh] = [this.meshes[index], this.decoded.meshes[this.copy.mesh(index)]];
    const name = node?.get('name').text() || mesh.getName();
    const isPlain = !node?.get('skin').exists && !node?.get('weights').exists;
    let meshes = isPlain ? this.plainMeshes.get(original) : undefined;
    if (!meshes) {
      const pose: Pose = {
        weights: node?.get('weights').exists ? node.get('weights').numbers() : mesh.getWeights(),
        joints: node?.get('skin').exists ? this.jointsOf(node.get('skin').among(this.skins)) : undefined,
      };
      meshes = mesh.listPrimitives().map((primitive) => {
        const [vertices, indices] = [primitive.getAttribute('POSITION')!, primitive.getIndices()];
        const layers = 1 + primitive.listTargets().filter((_, i) => pose.weights[i]).length;
        this.copy.spend(24 * layers * vertices.getCount() + 12 * (indices ?? vertices).getCount());
        const placed = posed(primitive, pose, original);
        return {
          ...placed,
          appearance: appearanceOf(primitive, placed.triangles, this.finishes.get(primitive.getMaterial())),
        };
      });
      if (isPlain) this.plainMeshes.set(original, meshes);
    }
    return { name, meshes, children: [] };
  }

  private jointsOf(skin: Json): Transform[] {
    const inverses = this.valuesAt(skin.get('inverseBindMatrices'), 'MAT4');
    const joints = this.nodesIn(skin.get('joints'));
    if (inverses.length > 0 && inverses.length < 16 * joints.length)
      skin.fail(`has fewer matrices than joints; ${DAMAGED}`);
    this.copy.spend(INSTANCE_BYTES * joints.length);
    return joints.map((joint, i) => {
      let transform = inverses.length > 0 ? withoutLastRow([...inverses.subarray(16 * i, 16 * i + 16)]) : IDENTITY;
      for (let node: Json | undefined = joint, depth = 0; node; node = this.parents.get(node)) {
        if (++depth > MAX_DEPTH)
          skin.fail(`has joints that contain themselves or nest more than ${MAX_DEPTH} deep; ${DAMAGED}`);
        transform = compose(transformOf(node), transform);
      }
      return transform;
    });
  }

  /** The transform of each instance; a node without the extension has one instance, in place. */
  private instancesOf(node: Json): (Transform | undefined)[] {
    const attributes = instancingOf(node);
    if (!attributes.exists) return [undefined];
    const columns = INSTANCE_COLUMNS.map(([name, type]) => this.valuesAt(attributes.get(name), type));
    const count = Math.max(...columns.map(({ length }, k) => length / INSTANCE_COLUMNS[k][2].length));
    this.copy.spend(INSTANCE_BYTES * count);
    return Array.from({ length: count }, (_, i) => {
      const [move, turn, scale] = INSTANCE_COLUMNS.map(([, , fallback], k) =>
        fallback.map((value, j) => columns[k][fallback.length * i + j] ?? value),
      );
      return affine(move, turn, scale);
    });
  }
}

function instancingOf(node: Json): Json {
  return node.get('extensions').get('EXT_mesh_gpu_instancing').get('attributes');
}

function withoutLastRow(matrix: number[]): Transform {
  return matrix.filter((_, i) => i % 4 < 3);
}

function transformOf(node: Json): Transform {
  const matrix = node.get('matrix');
  if (matrix.exists) return withoutLastRow(matrix.numbers(new Array(16).fill(0)));
  const move = node.get('translation').numbers([0, 0, 0]);
  return affine(move, node.get('rotation').numbers([0, 0, 0, 1]), node.get('scale').numbers([1, 1, 1]));
}

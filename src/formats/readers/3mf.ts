import { indexOfText } from '../bytes.js';
import type { Geometry } from '../model.js';
import { DAMAGED, grouped, quoted, Source } from '../source.js';
import { type ModelObject, type ModelPart, readPart, type Use } from './3mf-part.js';
import { flattenScene, type SceneNode } from './scene.js';
import { parseXml } from './xml.js';
import { partKey, unzip } from './zip.js';

const RELATIONSHIPS = '_rels/.rels';
/** How slicers mark, in their own settings, the meshes that steer the print and are not part of it. */
const SLICER_HELPERS = [
  'negative_part',
  'modifier_part',
  'support_blocker',
  'NegativeVolume',
  'ParameterModifier',
  'SupportBlocker',
];

export function read(bytes: Uint8Array, source: Source): Geometry {
  const entries = unzip(bytes, /\.model$|^_rels\/\.rels$|^metadata\/.*model.*\.config$/, source);
  const sourceOf = (key: string): Source =>
    new Source(`${source.name}: ${quoted(key)}`, source.options, source.warnings);
  const parts = new Map<string, ModelPart>();
  for (const [key, content] of entries) {
    if (key.endsWith('.model')) parts.set(key, readPart(content, sourceOf(key)));
    else if (SLICER_HELPERS.some((mark) => indexOfText(content, mark) >= 0)) {
      source.warn(
        "has a slicer's negative or modifier volumes, which were read as solids; export the plate as STL to avoid that",
      );
    }
  }
  const rootKey = rootOf(entries.get(RELATIONSHIPS), sourceOf(RELATIONSHIPS));
  const root =
    parts.get(rootKey) ?? source.fail('is a ZIP archive without a 3MF model; unpack it and give the model inside');
  return { surface: { ...flattenScene(sceneOf(root, parts, source), source), unit: root.unit } };
}

function rootOf(relationships: Uint8Array | undefined, source: Source): string {
  let root = '3D/3dmodel.model';
  if (relationships) {
    parseXml(relationships, source, {
      open(_name, { Type, Target }) {
        if (Type?.endsWith('/3dmodel') && Target) root = Target;
      },
    });
  }
  return partKey(root);
}

/** Links the objects that the build reaches. A queue stands in for recursion, since the depth is not yet bounded. */
function sceneOf(root: ModelPart, parts: Map<string, ModelPart>, source: Source): SceneNode {
  const scene: SceneNode = { meshes: [], children: [] };
  const nodes = new Map<ModelObject, SceneNode>();
  const queue: [parent: SceneNode, uses: Use[], home: ModelPart][] = [[scene, root.build, root]];
  for (const [parent, uses, home] of queue) {
    for (const { id, path, transform } of uses) {
      const part = path ? parts.get(partKey(path)) : home;
      const object = part?.objects.get(id);
      if (!part || !object) source.fail(`refers to the object ${quoted(id)}, which it does not hold; ${DAMAGED}`);
      if (object.isSupport) continue;
      if (!nodes.has(object)) {
        nodes.set(object, { name: object.name, meshes: object.meshes, children: [] });
        queue.push([nodes.get(object)!, object.components, part]);
      }
      const name = parent === scene ? `object ${id}` : undefined;
      parent.children.push({ name, transform, meshes: [], children: [nodes.get(object)!] });
    }
  }
  const unused = [...parts.values()].reduce((sum, part) => sum + part.objects.size, 0) - nodes.size;
  if (unused > 0) source.warn(`supports and objects that are not in its build were left out (${grouped(unused)})`);
  return scene;
}

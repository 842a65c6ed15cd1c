import { selectAppearance } from '../../base/appearance.js';
import type { TextureImage } from '../../base/types.js';
import { IMAGE_FILE } from '../paint.js';
import { pickTriangles } from '../boundary.js';
import type { Geometry } from '../model.js';
import { DAMAGED, grouped, quoted, Source } from '../source.js';
import { type ModelObject, type ModelPart, readPart, type Use } from './3mf-part.js';
import { readSlicerSettings, SLICER_SETTINGS, type SlicerObject, type SlicerVolume } from './3mf-slicers.js';
import { flattenScene, type SceneMesh, type SceneNode } from './scene.js';
import { parseXml } from './xml.js';
import { partKey, unzip } from './zip.js';

const RELATIONSHIPS = '_rels/.rels';

export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const entries = unzip(bytes, new RegExp(`\\.(model|png|jpe?g)$|^_rels/\\.rels$|${SLICER_SETTINGS.source}`), source);
  const sourceOf = (key: string): Source =>
    new Source(`${source.name}: ${quoted(key)}`, source.options, source.warnings);
  const imageAt = (name: string): TextureImage => {
    const bytes = IMAGE_FILE.test(name) ? entries.get(partKey(name)) : undefined;
    return { name, ...(bytes && { bytes }) };
  };
  const parts = new Map<string, ModelPart>();
  let settings = new Map<string, SlicerObject>();
  for (const [key, content] of entries) {
    if (key.endsWith('.model')) parts.set(key, readPart(content, sourceOf(key), imageAt));
    else if (SLICER_SETTINGS.test(key) && content.length > 0)
      settings = new Map([...settings, ...readSlicerSettings(content, sourceOf(key))]);
  }
  const rootKey = rootOf(entries.get(RELATIONSHIPS), sourceOf(RELATIONSHIPS));
  const root =
    parts.get(rootKey) ?? source.fail('is a ZIP archive without a 3MF model; unpack it and give the model inside');
  const scene = await new Build(root, parts, settings, source).link();
  return { surface: { ...flattenScene(scene, source), unit: root.unit } };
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

/** Links the objects that the build reaches into a scene of what would be printed. */
class Build {
  /** Grows while it is walked, which stands in for recursion, since the depth is not yet bounded. */
  private readonly reached = new Map<ModelObject, { node: SceneNode; home: ModelPart; id: string }>();
  private readonly negatives = new Set<SceneNode>();
  private helpers = 0;

  constructor(
    private readonly root: ModelPart,
    private readonly parts: Map<string, ModelPart>,
    private readonly settings: Map<string, SlicerObject>,
    private readonly source: Source,
  ) {}

  async link(): Promise<SceneNode> {
    const { root, reached, negatives, source } = this;
    const printable = root.build.filter((item) => item.isPrintable);
    const items = printable.length > 0 ? printable : root.build;
    const children = items.map((item) => this.place(item, root, `object ${item.id}`));
    for (const [object, { node, home, id }] of reached)
      this.fill(node, object, home, home === root ? this.settings.get(id) : undefined);

    const unused = [...this.parts.values()].reduce((sum, part) => sum + part.objects.size, 0) - reached.size;
    if (unused > 0) source.warn(`objects that are not in its build were left out (${grouped(unused)})`);
    if (items.length < root.build.length)
      source.warn(`items that are set not to be printed were left out (${grouped(root.build.length - items.length)})`);
    if (this.helpers > 0)
      source.warn(`supports, support blockers and enforcers, and modifiers were left out (${grouped(this.helpers)})`);
    for (const { node } of reached.values()) {
      if (node.children.some((child) => negatives.has(child)))
        await (await import('./3mf-negatives.js')).cutNegatives(node, negatives, source);
    }
    return { meshes: [], children };
  }

  /** The instance that a build item or a component makes. */
  private place({ id, path, transform }: Use, from: ModelPart, name?: string): SceneNode {
    const home = path ? this.parts.get(partKey(path)) : from;
    const object = home?.objects.get(id);
    if (!home || !object) this.source.fail(`refers to the object ${quoted(id)}, which it does not hold; ${DAMAGED}`);
    if (!this.reached.has(object)) this.reached.set(object, { node: { meshes: [], children: [] }, home, id });
    return { name, transform, meshes: [], children: [this.reached.get(object)!.node] };
  }

  private fill(node: SceneNode, object: ModelObject, home: ModelPart, slicer: SlicerObject | undefined): void {
    if (object.isHelper) {
      this.helpers++;
      return;
    }
    const volumes = slicer?.volumes ?? [];
    const printed = volumes.filter(({ role }) => role === 'part');
    node.name = object.name || slicer?.name || printed[0]?.name;
    const add = (child: SceneNode, { role = 'part', name }: Partial<SlicerVolume> = {}): void => {
      if (role === 'helper') this.helpers++;
      else node.children.push(Object.assign(child, { name: printed.length > 1 ? name : undefined }));
      if (role === 'negative') this.negatives.add(child);
    };
    const ranges = volumes.filter(({ range }) => range);
    if (ranges.length === 0) node.meshes = object.meshes;
    for (const mesh of ranges.length > 0 ? object.meshes : []) {
      for (const volume of ranges) add({ meshes: [this.slice(mesh, volume.range!)], children: [] }, volume);
      const rest = ranges.reduce((sum, { range }) => sum - (range![1] - range![0] + 1), mesh.triangles.length / 3);
      if (rest > 0) this.source.warn(`triangles that are in none of its volumes were left out (${grouped(rest)})`);
    }
    // One mesh may serve several components, each with a role of its own, so the order decides before the id does.
    for (const [i, use] of object.components.entries()) {
      const fits = (volume?: SlicerVolume): boolean => volume?.objectId === use.id;
      add(this.place(use, home), fits(volumes[i]) ? volumes[i] : volumes.find(fits));
    }
  }

  private slice({ positions, triangles, tagOf, appearance }: SceneMesh, [first, last]: [number, number]): SceneMesh {
    if (3 * last >= triangles.length)
      this.source.fail(`has a volume that ends at triangle ${grouped(last)}, beyond its mesh; ${DAMAGED}`);
    const picks = new Uint32Array(last - first + 1).map((_, i) => first + i);
    return {
      ...pickTriangles(positions, triangles, picks),
      tagOf: (triangle) => tagOf(first + triangle),
      appearance: appearance && selectAppearance(appearance, picks),
    };
  }
}

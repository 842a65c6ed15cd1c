import { unitOfLength } from '../../base/units.js';
import type { Geometry } from '../model.js';
import { DAMAGED, quoted, type Source } from '../source.js';
import { ColladaDocument, type Element } from './collada-document.js';
import { readGeometry, type Shape } from './collada-geometry.js';
import {
  affine,
  compose,
  flattenScene,
  IDENTITY,
  rotation,
  type SceneMesh,
  type SceneNode,
  type Transform,
} from './scene.js';

/** Reads COLLADA 1.4 and 1.5, on the file's own axes whichever of them it calls up. */
export function read(bytes: Uint8Array, source: Source): Geometry {
  const document = new ColladaDocument(bytes, source);
  const metres = metresOf(document.root) ?? 1;
  const unit = unitOfLength(metres);
  const scene = new SceneReader(document, metres).read();
  const placed = { ...scene, transform: unit ? undefined : scaling(metres) };
  return { surface: { ...flattenScene(placed, source), unit: unit ?? 'meter' } };
}

function metresOf(owner: Element): number | undefined {
  const unit = owner.child('asset')?.child('unit');
  if (!unit) return undefined;
  const metres = Number(unit.attributes.meter?.replace(',', '.') ?? 1);
  return metres > 0 && metres < Infinity ? metres : unit.fail(`has no length above zero; ${DAMAGED}`);
}

function scaling(factor: number): Transform {
  return IDENTITY.map((entry) => entry * factor);
}

class SceneReader {
  /** Grows while it is walked, which stands in for recursion, since the depth is not yet bounded. */
  private readonly nodes = new Map<Element, SceneNode>();
  private readonly shapes = new Map<Element, Shape[]>();

  constructor(
    private readonly document: ColladaDocument,
    private readonly metres: number,
  ) {}

  read(): SceneNode {
    const { document } = this;
    const chosen = document.root.child('scene')?.child('instance_visual_scene');
    const scene = chosen ? document.target(chosen, 'url') : document.library('visual_scenes', 'visual_scene')[0];
    if (!scene)
      return { meshes: [], children: document.library('geometries', 'geometry').map((one) => this.instanceOf(one)) };
    const root = this.nodeOf(scene);
    for (const [element, node] of this.nodes) {
      for (const child of element.children) {
        if (child.name === 'node') node.children.push(this.nodeOf(child));
        else if (child.name === 'instance_node') node.children.push(this.nodeOf(document.target(child, 'url')));
        else if (child.name === 'instance_geometry' || child.name === 'instance_controller')
          node.children.push({
            ...this.instanceOf(document.target(child, 'url'), child),
            ...(node.name && { name: node.name }),
          });
        else {
          const step = this.transformOf(child);
          if (step) node.transform = compose(node.transform ?? IDENTITY, step);
        }
      }
    }
    return root;
  }

  private nodeOf(element: Element): SceneNode {
    const name = element.name === 'node' ? (element.attributes.name ?? element.attributes.id) : undefined;
    if (!this.nodes.has(element)) this.nodes.set(element, { name, meshes: [], children: [] });
    return this.nodes.get(element)!;
  }

  /** Any element may have a unit of its own, which holds for all that is in it. */
  private scaleAt(element: Element): number {
    for (let owner: Element | undefined = element; owner; owner = owner.parent) {
      const metres = metresOf(owner);
      if (metres) return metres / this.metres;
    }
    return 1;
  }

  private transformOf(element: Element): Transform | undefined {
    const { name } = element;
    if (name === 'skew' || name === 'lookat') {
      const holdsShapes = element.parent!.children.some((child) =>
        /^(node|instance_[gn]|instance_con)/.test(child.name),
      );
      if (holdsShapes) element.fail('cannot be read; export the model with baked matrices');
    }
    let transform: Transform;
    if (name === 'matrix' || name === 'bind_shape_matrix') {
      const rows = element.numbers(16);
      transform = IDENTITY.map((_, i) => rows[4 * (i % 3) + Math.floor(i / 3)]);
    } else if (name === 'translate') transform = [...IDENTITY.slice(0, 9), ...element.numbers(3)];
    else if (name === 'scale') transform = affine([0, 0, 0], [0, 0, 0, 1], [...element.numbers(3)]);
    else if (name === 'rotate') {
      const [x, y, z, degrees] = element.numbers(4);
      transform = rotation([x, y, z], degrees);
    } else return undefined;
    const scale = this.scaleAt(element);
    return transform.map((entry, i) => (i < 9 ? entry : entry * scale));
  }

  /** `target` is a geometry, or a controller that leads to one; `use` binds its materials. */
  private instanceOf(target: Element, use?: Element): SceneNode {
    const { document } = this;
    let transform = IDENTITY;
    for (let depth = 0; target.name === 'controller'; depth++) {
      const controller = target.child('skin') ?? target.child('morph');
      if (!controller || depth > 8) return target.fail(`leads to no geometry; ${DAMAGED}`);
      document.source.warn('has skinned or morphed meshes, which were read in the shape in which they were bound');
      const bound = controller.child('bind_shape_matrix');
      if (bound) transform = compose(transform, this.transformOf(bound)!);
      target = document.target(controller, 'source');
    }
    if (target.name !== 'geometry') target.fail(`is used as a geometry, but is a ${quoted(target.name)}; ${DAMAGED}`);
    if (!this.shapes.has(target)) this.shapes.set(target, readGeometry(target, document));
    const materials = new Map<string | undefined, string | undefined>();
    for (const { attributes } of use?.child('bind_material')?.child('technique_common')?.children ?? []) {
      const material = document.find(attributes.target ?? '')?.attributes;
      materials.set(attributes.symbol, material?.name ?? material?.id);
    }
    const meshes = this.shapes.get(target)!.map(({ positions, triangles, symbols }): SceneMesh => {
      const symbolOf = (triangle: number): string => symbols?.names[symbols.ids[triangle]] ?? '';
      return { positions, triangles, tagOf: (triangle) => materials.get(symbolOf(triangle)) ?? symbolOf(triangle) };
    });
    return {
      name: target.attributes.name,
      transform: compose(transform, scaling(this.scaleAt(target))),
      meshes,
      children: [],
    };
  }
}

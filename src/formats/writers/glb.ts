import { Document, Logger, VertexLayout, WebIO } from '@gltf-transform/core';
import { groupsOf, oneLabel, UNNAMED_FACE } from '../../base/labels.js';
import type { Surface } from '../../base/types.js';
import { metresIn } from '../../base/units.js';
import { toFloat32 } from './float32.js';
import { partsOf } from './parts.js';

/**
 * Writes a node for each part, and in it a primitive with a named material for each tag. glTF is in metres. The nodes
 * do that scaling, so that the coordinates stay the numbers in which a repaired surface was verified.
 */
export async function write(surface: Surface): Promise<Uint8Array[]> {
  const { tags, unit } = surface;
  const metres = metresIn(unit) ?? 1;
  const document = new Document();
  const buffer = document.createBuffer();
  const scene = document.createScene();
  const root = document.getRoot().setDefaultScene(scene);
  root.getAsset().generator = 'tetsmith';
  const materials = tags?.names.map((name) => document.createMaterial(name).setMetallicFactor(0));

  for (const { name, items, positions, triangles } of partsOf(surface)) {
    const rounded = toFloat32(positions) as Float32Array<ArrayBuffer>;
    const vertices = document.createAccessor('', buffer).setType('VEC3').setArray(rounded);
    const own = tags
      ? { ...tags, ids: Uint32Array.from(items, (item) => tags.ids[item]) }
      : oneLabel(items.length, UNNAMED_FACE);
    const mesh = document.createMesh(name);
    for (const { items: faces } of groupsOf(own)) {
      const corners = new Uint32Array(3 * faces.length).map(
        (_, i) => triangles[3 * faces[Math.floor(i / 3)] + (i % 3)],
      );
      const primitive = document
        .createPrimitive()
        .setAttribute('POSITION', vertices)
        .setIndices(document.createAccessor('', buffer).setArray(corners))
        .setMaterial(materials?.[own.ids[faces[0]]] ?? null);
      mesh.addPrimitive(primitive);
    }
    scene.addChild(document.createNode(name).setMesh(mesh).setScale([metres, metres, metres]));
  }
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).setVertexLayout(VertexLayout.SEPARATE);
  return [await io.writeBinary(document)];
}

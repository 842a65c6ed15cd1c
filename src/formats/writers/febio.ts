import { distinctNames, groupsOf } from '../../base/labels.js';
import type { VolumeMesh } from '../../base/types.js';
import { Elements, type ElementType } from '../elements.js';
import { Sink } from '../sink.js';
import { xmlText } from './names.js';

/** FEBio's node orders are those of `VolumeMesh`. */
const TYPES: Partial<Record<ElementType, string>> = {
  triangle: 'tri3',
  triangle6: 'tri6',
  quadrilateral: 'quad4',
  tetrahedron: 'tet4',
  tetrahedron10: 'tet10',
  prism: 'penta6',
  pyramid: 'pyra5',
  hexahedron: 'hex8',
};

export const OPENING =
  '<?xml version="1.0" encoding="UTF-8"?>\n<febio_spec version="4.0">\n<Module type="solid"/>\n<Mesh>\n<Nodes name="nodes">\n';

/**
 * Writes the mesh sections of FEBio's format 4.0: a part for each region, whose material is to have the region's name,
 * and a surface for each tag. A part holds one type of element, and elements must be numbered in the file's order.
 */
export function write(mesh: VolumeMesh): Uint8Array[] {
  const sink = new Sink();
  sink.text(OPENING);
  writeNodes(sink, mesh.positions, 0);
  sink.text('</Nodes>\n');

  const cells = Elements.cells(mesh);
  const distinctPart = distinctNames('_');
  let id = 0;
  const domains = cells.runs().map(({ name, block, items }) => {
    const part = distinctPart(xmlText(cells.blocks.length > 1 ? `${name}_${TYPES[block.type]}` : name));
    sink.text(`<Elements type="${TYPES[block.type]}" name="${part}">\n`);
    for (const cell of items) sink.text(`<elem id="${++id}">${cells.nodeNumbers(cell).join()}</elem>\n`);
    sink.text('</Elements>\n');
    return { part, name };
  });
  return finish(sink, Elements.faces(mesh), domains);
}

/** So many nodes have come `before` these. */
export function writeNodes(sink: Sink, positions: Float64Array, before: number): void {
  for (let i = 0; i < positions.length; i += 3)
    sink.text(`<node id="${before + i / 3 + 1}">${positions.subarray(i, i + 3).join()}</node>\n`);
}

/** Writes the surfaces, and the domain of each part with the name of its region. */
export function finish(sink: Sink, faces: Elements, parts: { part: string; name: string }[]): Uint8Array[] {
  const domains = parts.map(({ part, name }) => `<SolidDomain name="${part}" mat="${xmlText(name)}"/>\n`);
  const distinctSurface = distinctNames('_');
  for (const { name, items } of groupsOf(faces.labels)) {
    sink.text(`<Surface name="${distinctSurface(xmlText(name))}">\n`);
    items.forEach((face, i) => {
      const type = TYPES[faces.blockOf(face).type];
      sink.text(`<${type} id="${i + 1}">${faces.nodeNumbers(face).join()}</${type}>\n`);
    });
    sink.text('</Surface>\n');
  }
  sink.text(`</Mesh>\n<MeshDomains>\n${domains.join('')}</MeshDomains>\n</febio_spec>\n`);
  return sink.finish();
}

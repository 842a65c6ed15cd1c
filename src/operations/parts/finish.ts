// The job that makes one part of the result, from the mesh at the last level.
import { IntList } from '../../../kernel/arrays.js';
import { select } from '../../../kernel/select.js';
import type { MeshPart } from '../../base/parted-mesh.js';
import { type PartMeasures, measurePart } from '../../measure/part-quality.js';
import { volumesOf } from '../../measure/shape.js';
import { type JudgedQuality, measureStretched } from '../../measure/stretched.js';
import { faceSlot, findNeighbours, tetOf } from '../../mesh/faces.js';
import { type Portion, gather } from './chunks.js';
import { type CoarseFaces, FaceTags } from './face-tags.js';
import { type Fragment, storeOf } from './fragment.js';
import type { MeshLabels } from './plan.js';
import type { Records, Shelf } from './shelf.js';
import { type Outline, PLAN, wallsOf } from './terms.js';

/** The record `skin` of a part: its listed faces and its seams, at the working scale, on vertices of their own. */
export interface Skin {
  positions: Float64Array;
  /** The part's vertex that each of those is, in rising order. */
  vertices: Int32Array;
  /** Three vertices a face. */
  seams: Int32Array;
  boundary: Int32Array;
  /** For each face of `boundary`: its source, its own region and that beyond. */
  kinds: Int32Array;
}

/** The record `figures` of a part. */
export interface PartFigures extends PartMeasures {
  vertices: number;
  /** By region. */
  counts: number[];
  volumes: number[];
  stretched?: { elements: number; factor: number; judged: JudgedQuality };
}

export function finishPart({ portion }: { portion: Portion }, shelf: Shelf): Records {
  const { scale, leastRegion } = shelf.read<Outline>(PLAN, 'outline');
  const { regionNames } = shelf.read<MeshLabels>(PLAN, 'labels');
  const fragment = gather(shelf, portion, leastRegion);
  const { faces, corners } = fragment;
  const neighbours = findNeighbours(corners, fragment.featureTypes.length);

  const [outer, inner] = [new IntList(), new IntList()];
  const isOuter = new Set<number>();
  for (let at = 0; at < faces.length; at += 3) {
    const [slot, region, beyond] = [faces[at], fragment.regions[tetOf(faces[at])], faces[at + 2]];
    if (beyond < leastRegion) isOuter.add(slot);
    if (region > beyond || (region === beyond && leadsSheet(fragment, slot)))
      (beyond < leastRegion ? outer : inner).push(at);
  }
  const listed = [...outer.view(), ...inner.view()];
  const slots = Int32Array.from(listed, (at) => faces[at]);
  const kinds = Int32Array.from(
    listed.flatMap((at) => [faces[at + 1], fragment.regions[tetOf(faces[at])], faces[at + 2]]),
  );
  const boundary = new Uint32Array(3 * slots.length).map((_, i) => corners[faceSlot(slots[(i / 3) | 0], i % 3)]);
  const coarse = new FaceTags(shelf.read<CoarseFaces>(PLAN, 'faces'));
  const tags = Uint32Array.from(slots, (_, face) => {
    const at = 3 * face;
    return coarse.tagOf(fragment.positions, boundary.subarray(at, at + 3), kinds[at], kinds[at + 1], kinds[at + 2]);
  });
  const seams = new IntList();
  for (let slot = neighbours.indexOf(-1); slot >= 0; slot = neighbours.indexOf(-1, slot + 1))
    if (!isOuter.has(slot))
      seams.push3(corners[faceSlot(slot, 0)], corners[faceSlot(slot, 1)], corners[faceSlot(slot, 2)]);

  const positions = fragment.positions.map((x) => x / scale);
  const tetrahedra = new Uint32Array(corners.buffer, corners.byteOffset, corners.length);
  const regions = new Uint32Array(fragment.regions).map((region) => region - leastRegion);
  const beyond = slots.map((_, face) => Math.max(-1, kinds[3 * face + 2] - leastRegion));
  const part: Omit<MeshPart, 'numbers'> = { positions, tetrahedra, regions, boundary, tags, slots, beyond };
  const counts = regionNames.map(() => 0);
  for (let tet = 0; tet < regions.length; tet++) counts[regions[tet]]++;
  const metric = wallsOf(shelf, 0)?.metricOn({ ...fragment, vertexCount: positions.length / 3 });
  const stretched = metric && regions.length > 0 ? measureStretched(storeOf(fragment), metric) : undefined;
  const figures: PartFigures = {
    ...measurePart(positions, tetrahedra),
    vertices: positions.length / 3,
    counts,
    volumes: volumesOf({ positions, tetrahedra, regions: { ids: regions, names: regionNames } }),
    stretched: stretched && {
      elements: stretched.elements,
      factor: stretched.factor,
      judged: stretched.inUnits(scale),
    },
  };
  return { part, figures, skin: skinOf(fragment.positions, seams.view(), boundary, kinds) };
}

/** A sheet's two sides may be in different parts. The one that is listed runs through its corners in their sorted order. */
function leadsSheet({ positions: p, corners }: Fragment, slot: number): boolean {
  const rises = [0, 1, 2].filter((k) => {
    const [i, j] = [3 * corners[faceSlot(slot, k)], 3 * corners[faceSlot(slot, (k + 1) % 3)]];
    return (p[j] - p[i] || p[j + 1] - p[i + 1] || p[j + 2] - p[i + 2]) > 0;
  });
  return rises.length === 2;
}

function skinOf(positions: Float64Array, seams: Int32Array, boundary: Uint32Array, kinds: Int32Array): Skin {
  const places = new Int32Array(positions.length / 3);
  for (const list of [seams, boundary]) list.forEach((vertex) => (places[vertex] = 1));
  const vertices = places.map((_, vertex) => vertex).filter((vertex) => places[vertex]);
  vertices.forEach((vertex, place) => (places[vertex] = place));
  const [seamPlaces, boundaryPlaces] = [seams, new Int32Array(boundary)].map((list) =>
    list.map((vertex) => places[vertex]),
  );
  return { positions: select(positions, 3, vertices), vertices, seams: seamPlaces, boundary: boundaryPlaces, kinds };
}

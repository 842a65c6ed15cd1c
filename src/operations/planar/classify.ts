// Gives each triangle its region, and keeps only the borders that part regions or are lines inside one.
import type { Point2 } from '../../base/drawing.js';
import { UNNAMED_BODY } from '../../base/labels.js';
import type { PlanarOptions } from '../../options/planar-options.js';
import { type Cells, findCells, labelCells } from './cells.js';
import type { Overlay } from './constrain.js';
import { Domain } from './domain.js';
import { nestCells } from './nesting.js';
import { paintCells } from './paint.js';
import { type Scene, enclosesNothing } from './scene.js';
import { removeSlivers } from './slivers.js';
import { BOX_CORNERS, NONE, OUTSIDE, triangleOf } from './triangulation.js';

export const SURROUND = 'surround';

/** The name of each cell's region, if it is in one. */
type Naming = { cells: Cells; names: (string | undefined)[] };

export function* classify(scene: Scene, overlay: Overlay, options: PlanarOptions): Generator<void, Domain> {
  const { mesh } = overlay;
  const domain = new Domain(scene, mesh, []);
  const { cells, names } = scene.isLines ? yield* nameByLines(domain, overlay, options) : nameByFills(scene, overlay);
  if (options.inside === 'flood') for (let cell = 1; cell < names.length; cell++) names[cell] ??= UNNAMED_BODY;

  // Regions are numbered in the order of the drawing.
  const shown = new Set(names);
  if (!names.some((name) => name !== undefined)) throw enclosesNothing();
  const drawn = [...scene.outlines.map(({ region }) => region), ...names];
  const labels = new Map<string | undefined, number>([[undefined, OUTSIDE]]);
  for (const name of drawn)
    if (shown.has(name) && !labels.has(name)) labels.set(name, domain.regionNames.push(name!) - 1);
  labelCells(mesh, cells, Int32Array.from(names, (name) => labels.get(name)!)); // prettier-ignore
  if (scene.page) surround(domain, scene.page);

  for (const edge of mesh.borders()) domain.dropIfIdle(edge);
  // The outlines of clips, and of fills where they are clipped, were not meant to show.
  if (!scene.isLines) domain.dropped.length = 0;
  mesh.restoreDelaunay();
  for (let vertex = BOX_CORNERS; vertex < mesh.vertexCount; vertex++) {
    domain.removeIfIdle(vertex);
    if (vertex % 8192 === 0) yield;
  }
  return domain;
}

/** Of the segments along each border, keeps the one that `rank` puts highest. */
function markBySegment({ mesh, bundles }: Overlay, rank: (segment: number, edge: number) => number): void {
  for (const edge of mesh.borders().filter((border) => (mesh.marks[border] & 1) === 0)) {
    const uses = bundles[mesh.marks[edge] >> 1];
    mesh.setMark(
      edge,
      uses.reduce((best, use) => (rank(use >> 1, edge) >= rank(best >> 1, edge) ? use : best)),
    );
  }
}

function nameByFills({ segments, outlines }: Scene, overlay: Overlay): Naming {
  const { twins } = overlay.mesh;
  const cells = findCells(overlay.mesh);
  const painters = paintCells(overlay, cells, segments, outlines);
  markBySegment(overlay, (segment, edge) => {
    const { outline } = segments[segment];
    return [edge, twins[edge]].some((half) => painters[cells.cellOf[triangleOf(half)]] === outline) ? outline : NONE;
  });
  return { cells, names: Array.from(painters, (painter) => outlines[painter]?.region) };
}

function* nameByLines(domain: Domain, overlay: Overlay, options: PlanarOptions): Generator<void, Naming> {
  const { mesh, scene } = domain;
  const { segments, outlines, drawing } = scene;
  const shared = new Set<number>();
  for (const uses of overlay.bundles)
    if (uses.some((use) => segments[use >> 1].loop !== segments[uses[0] >> 1].loop))
      for (const use of uses) shared.add(use >> 1);
  markBySegment(overlay, (segment) => (outlines[segments[segment].outline].shape ? 1 : 0));
  // An outline that is drawn twice must be one before outlines are counted. Until then each cell is a region.
  const before = findCells(mesh);
  labelCells(mesh, before, Int32Array.from(before.walls, (_, cell) => cell)); // prettier-ignore
  yield* removeSlivers(domain, scene.noise, () => scene.noise);

  const cells = findCells(mesh, (edge) => domain.isLine(edge));
  const cellAt = ([x, y]: Point2): number =>
    cells.cellOf[mesh.locate(x * scene.frame.scale, y * scene.frame.scale)] ?? 0;
  const { depths, entrances } = nestCells(mesh, cells, (edge) =>
    shared.has(mesh.marks[edge] >> 1) ? NONE : domain.segmentOf(edge).loop,
  );
  const names = Array.from(depths, (depth, cell) => {
    if (depth === 0 || (depth % 2 === 0 && !drawing.holes)) return undefined;
    const { name, tag } = outlines[domain.segmentOf(entrances[cell]).outline].shape!;
    return (options.regions && (name ?? tag)) || UNNAMED_BODY;
  });
  for (const { at, name } of drawing.seeds ?? []) if (cellAt(at) > 0) names[cellAt(at)] = name;
  for (const hole of drawing.holes ?? []) names[cellAt(hole)] = undefined;
  return { cells, names };
}

/** Makes one more region of what is left of the page. */
function surround({ mesh, regionNames }: Domain, page: number[]): void {
  const isOnPage = (vertex: number): boolean =>
    [0, 1].every((k) => mesh.xy[2 * vertex + k] >= page[k] && mesh.xy[2 * vertex + k] <= page[2 + k]);
  const { cellOf, walls } = findCells(mesh);
  const isCellOnPage = walls.map((own, cell) => cell > 0 && own.every((wall) => isOnPage(mesh.origins[wall])));
  let name = SURROUND;
  while (regionNames.includes(name)) name += '_';
  const label = regionNames.length;
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++)
    if (mesh.labels[triangle] === OUTSIDE && isCellOnPage[cellOf[triangle]]) {
      mesh.labels[triangle] = label;
      regionNames[label] = name;
    }
}

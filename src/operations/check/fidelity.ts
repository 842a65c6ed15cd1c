import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { DisjointSets, joined } from '../../../kernel/arrays.js';
import { boundingBox } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { groupsOf, isHoleName } from '../../base/labels.js';
import type { Patch, Warning } from '../../base/report.js';
import type { Surface, VolumeMesh } from '../../base/types.js';
import { WeldedSurface, isClosed } from '../../measure/defects.js';
import { type Distances, boundFromInput, boundToInput } from '../../measure/distances.js';
import { inModelUnits } from '../../measure/patches.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import { workingLength } from '../../options/settings.js';
import { toWorkingScale } from '../../pipeline/intake.js';
import { requestOf } from '../request.js';
import { amongListed, facesOf, flatPieces } from '../../measure/solid-faces.js';
import { shapeChanges } from './shape-changes.js';

/** How well a mesh fits a surface, in the mesh's units. */
export interface Fidelity extends Distances {
  epsilon: number;
  /** Boundary that lies farther than epsilon from the surface and is not tagged as closing a hole. */
  stray: Patch[];
  /** Whether the surface is closed, so that nothing excuses a stray or a lost patch. */
  closed: boolean;
  /** The region that was taken for the space around the solid, and left out. */
  surround?: string;
  /** How the mesh differs in volume or topology from the surface, where that is sound and so leaves no doubt. */
  shapeChanges: Warning[];
}

/** Compares a mesh of tetrahedra with the surface that it was made from, by the options that it was made with. */
export function measureFidelity(mesh: VolumeMesh, input: Surface, options: MeshOptions = {}): Fidelity {
  const { scale, thickness, shell, regions, keepSheets, sizing = {} } = options;
  // Parts are moved to meet each other when they become regions, and distances are to where they were drawn.
  const walls = thickness === undefined ? {} : { thickness, shell, regions };
  const { soup, frame, inputFrame, settings, surface } = requestOf(input, {
    epsilon: options.epsilon,
    defeature: options.defeature,
    scale,
    ...walls,
  });
  const local = [sizing.parts, sizing.tags].flatMap((entries) => Object.values(entries ?? {}));
  const epsilon = Math.max(settings.epsilon, ...local.map((entry) => workingLength(entry.epsilon ?? 0, inputFrame)));
  const drawn = new TriangleTree(soup.positions, soup.triangles);
  const working = { ...mesh, positions: toWorkingScale(mesh.positions, frame) };
  const treeOf = (...lists: Uint32Array[]): TriangleTree => {
    const corners = flatPieces(working, joined(Uint32Array, lists));
    return new TriangleTree(
      corners,
      new Int32Array(corners.length / 3).map((_, i) => i),
    );
  };

  const surround = findSurround(working, options, drawn, epsilon);
  const faces = facesOf(working, mesh.regions.ids, surround);
  const isFluid =
    options.onlySurround ?? (mesh.regions.names.join() === 'surround' && standsClear(working, drawn, epsilon));
  if (isFluid) faces.solid = cavitiesOf(working.positions, faces.solid);
  // Another program's regions need not be drawn in the surface at all.
  const measured = regions ? [faces.solid, faces.interfaces] : [faces.solid];
  const outward = boundToInput(drawn, treeOf(...measured.map((list) => withoutHoles(mesh, list))), epsilon);
  // Kept sheets lie in the surround, which must then count as solid.
  const solid = keepSheets && (surround >= 0 || isFluid) ? facesOf(working, mesh.regions.ids, -1).solid : faces.solid;
  const inward = boundFromInput(drawn, treeOf(solid), epsilon);
  const bodies = thickness !== undefined ? soup.operands : regions ? surface.parts?.ids : undefined;
  return {
    epsilon: epsilon / frame.scale,
    boundaryToInput: outward.boundaryToInput / frame.scale,
    inputToSolid: inward.inputToSolid / frame.scale,
    stray: inModelUnits(outward.stray, frame.scale),
    lost: inModelUnits(inward.lost, frame.scale),
    closed: isEachClosed(surface, bodies),
    surround: mesh.regions.names[surround],
    shapeChanges: thickness === undefined ? shapeChanges(working, faces.solid, surround, soup, frame, epsilon) : [],
  };
}

/**
 * The region that is the space around the solid, or -1. Unless the options say that there is one, it must stand clear
 * of the input on every side, and be named so, or be in a format without names.
 */
function findSurround(mesh: VolumeMesh, options: MeshOptions, drawn: TriangleTree, epsilon: number): number {
  const { ids, names } = mesh.regions;
  const isAsked = options.surround !== undefined || options.inside === 'all';
  if (options.onlySurround) return -1;
  const groups = groupsOf(mesh.regions);
  if (groups.length < 2) {
    if (isAsked)
      throw new TetsmithError('bad-option', 'the mesh has only one region, so it was made without a surround');
    return -1;
  }
  const box = boundingBox(mesh.positions, mesh.tetrahedra);
  const region = ids[mesh.tetrahedra.findIndex((vertex) => mesh.positions[3 * vertex] === box[0]) >> 2];
  const isNamed = /^surround(_\d*)?$/.test(names[region]);
  return isAsked || (standsClear(mesh, drawn, epsilon) && (isNamed || groups.every(({ name }) => /^\d+$/.test(name))))
    ? region
    : -1;
}

function standsClear({ positions, tetrahedra }: VolumeMesh, drawn: TriangleTree, epsilon: number): boolean {
  return boundingBox(positions, tetrahedra).every((x, k) => (k < 3 ? -1 : 1) * (x - drawn.nodes.boxes[k]) > epsilon);
}

/** A boundary without its outermost shell, and turned over: that of the parts which a surround has lost. */
function cavitiesOf(positions: Float64Array, faces: Uint32Array): Uint32Array {
  const shells = new DisjointSets(positions.length / 3);
  faces.forEach((vertex, corner) => shells.join(vertex, faces[corner - (corner % 3)]));
  const outermost = shells.find(
    faces.reduce((best, vertex) => (positions[3 * vertex] < positions[3 * best] ? vertex : best)),
  );
  return faces.filter((vertex) => shells.find(vertex) !== outermost).reverse();
}

/** Some faces, less those that the mesh tags as closing a hole. */
function withoutHoles({ boundary, tags }: VolumeMesh, faces: Uint32Array): Uint32Array {
  const isHoleTag = tags.names.map(isHoleName);
  const isHole = amongListed(faces, boundary, (face) => isHoleTag[tags.ids[face]]);
  return faces.filter((_, corner) => !isHole(Math.floor(corner / 3)));
}

/** Bodies that touch are not closed together, though each is. */
function isEachClosed({ positions, triangles }: Surface, bodies: ArrayLike<number> | undefined): boolean {
  const corners: number[][] = [];
  triangles.forEach((vertex, i) => (corners[bodies?.[Math.floor(i / 3)] ?? 0] ??= []).push(vertex));
  return corners.every((own) => isClosed(new WeldedSurface(positions, Uint32Array.from(own)).defects()));
}

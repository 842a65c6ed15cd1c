// Where a surface crosses itself it cuts off tiny solids and cavities that nobody drew.
import { DisjointSets } from '../../../kernel/arrays.js';
import { edgeRings, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { squaredDistance, tetrahedronVolume, triangleArea, turnCosine } from '../../../kernel/vectors.js';
import type { ShapeChange } from '../../base/report.js';
import type { Piece } from '../../features/compose/pieces.js';
import type { Departure } from './audit.js';

/** In epsilons: the side of the largest cube that is a speck, and the greatest mean thickness of a sliver. */
const LARGEST_SPECK = 1;
const THICKEST_SLIVER = 0.25;
/** The same for a flake: a thin leftover that is larger than a speck, and that a Boolean could have meant. */
const LARGEST_FLAKE = 10;
const THICKEST_FLAKE = 1.5;
/** A shell of so many triangles of the input, and of nothing else, was drawn as a part. */
const FEWEST_DRAWN = 8;
/** A small shell with a larger share of hole patches is a blister on a scrap of surface. */
const BLISTER_SHARE = 0.35;
/** Cosines of the turn at an edge: below the first it is a knife edge, and below the second a blunt one. */
const KNIFE_EDGE = -0.9;
const BLUNT_EDGE = 0.8;
/** A triangle belongs to a small part if the piece of input that it came from has at most this many times its area. */
const SMALL_PART = 8;
/** A pocket is no cavity unless the input describes this share of its wall. */
const CAVITY_WALL = 0.8;

/** A shell, and the change that it is to leave it out. */
export interface Speck extends ShapeChange {
  triangles: number[];
}

/** What is known of where triangles came from. */
export interface Provenance {
  isBoolean: boolean;
  /** Whether a triangle is one of the input's. */
  isIntact(surface: Piece, triangle: number): boolean;
  /** The area of the connected piece of input that a triangle is from. */
  pieceArea(origin: number): number;
  isHolePatch(origin: number): boolean;
}

/** For each triangle, the area of all that hang together with it over edges. */
export function pieceAreas({ positions, triangles: c }: Omit<Piece, 'origins'>): Float64Array {
  const pieces = connect(edgeRings(c, positions.length / 3));
  const areas = new Float64Array(c.length / 3);
  areas.forEach((_, t) => (areas[pieces.find(t)] += triangleArea(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2])));
  return areas.map((_, t) => areas[pieces.find(t)]);
}

function connect(mates: Int32Array): DisjointSets {
  const sets = new DisjointSets(mates.length / 3);
  mates.forEach((mate, side) => sets.join(triangleOf(side), triangleOf(mate)));
  return sets;
}

/**
 * Lists the shells, joined over `mates`, that are leftovers of cutting: specks, flakes, slivers
 * that taper to knife edges, and pockets walled in by hole patches. Small parts of the input stay, and so do plates.
 */
export function findSpecks(surface: Piece, mates: Int32Array, provenance: Provenance, epsilon: number): Speck[] {
  const { positions: p, triangles: c, origins } = surface;
  const sets = connect(mates);
  const members = new Map<number, number[]>();
  origins.forEach((_, t) => members.get(sets.find(t))?.push(t) ?? members.set(sets.find(t), [t]));
  const sum = (shell: number[], measure: (t: number) => number): number =>
    shell.reduce((total, t) => total + measure(t), 0);
  const areaOf = (t: number): number => triangleArea(p, c[3 * t], c[3 * t + 1], c[3 * t + 2]);
  const taperOf = (t: number): number =>
    sum([3 * t, 3 * t + 1, 3 * t + 2], (side) => {
      const [a, b] = [c[side], c[nextCorner(side)]];
      const cosine = turnCosine(p, a, b, c[previousCorner(side)], c[previousCorner(mates[side])]);
      return (cosine < KNIFE_EDGE ? 2 : cosine < BLUNT_EDGE ? -1 : 0) * Math.sqrt(squaredDistance(p, a, b));
    });
  const volumeOf = (shell: number[]): number =>
    sum(shell, (t) => tetrahedronVolume(p, c[3 * shell[0]], c[3 * t], c[3 * t + 1], c[3 * t + 2]));
  const isSpeck = (shell: number[]): boolean => {
    const area = sum(shell, areaOf);
    const volume = volumeOf(shell);
    const shareWhere = (test: (origin: number) => boolean): number =>
      sum(shell, (t) => (test(origins[t]) ? areaOf(t) : 0)) / area;
    if (volume < 0 && shareWhere(provenance.isHolePatch) > 1 - CAVITY_WALL) return true;
    const [size, thickness] = [Math.cbrt(Math.abs(volume)) / epsilon, (2 * Math.abs(volume)) / area / epsilon];
    const isFlake = !provenance.isBoolean && size < LARGEST_FLAKE && thickness < THICKEST_FLAKE;
    if (!(size < LARGEST_SPECK || isFlake || (thickness < THICKEST_SLIVER && sum(shell, taperOf) > 0))) return false;
    if (shell.length >= FEWEST_DRAWN && shell.every((t) => provenance.isIntact(surface, t))) return false;
    if (shareWhere(provenance.isHolePatch) > BLISTER_SHARE) return true;
    return !(shareWhere((origin) => provenance.pieceArea(origin) <= SMALL_PART * area) > 0.5);
  };
  const specks = members.size > 1 ? [...members.values()].filter(isSpeck) : [];
  return (specks.length < members.size ? specks : []).map((triangles) => {
    const [x, y, z] = p.subarray(3 * c[3 * triangles[0]]);
    return { triangles, volume: -volumeOf(triangles), at: [x, y, z] };
  });
}

export function departureBy(specks: Speck[]): Departure {
  return { gain: specks.reduce((sum, { volume }) => sum + volume, 0), welded: [], defeatured: specks };
}

/** The surface without some specks, on the same vertices. */
export function without(surface: Piece, specks: Speck[]): Piece {
  if (specks.length === 0) return surface;
  const isDropped = new Uint8Array(surface.origins.length);
  for (const { triangles } of specks) for (const t of triangles) isDropped[t] = 1;
  return {
    positions: surface.positions,
    triangles: surface.triangles.filter((_, corner) => !isDropped[triangleOf(corner)]),
    origins: surface.origins.filter((_, t) => !isDropped[t]),
  };
}

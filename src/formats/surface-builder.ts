import type { Labels, Surface } from '../base/types.js';
import { crossLabels, selectLabels, UNNAMED_BODY, UNNAMED_FACE } from '../base/labels.js';
import { LabelRuns, List } from './lists.js';
import { triangulate } from '../mesh/polygon.js';
import { Paint } from './paint.js';
import { DAMAGED, grouped, type Source } from './source.js';
import { unrolled } from './strips.js';

/** Why an index names no vertex, in a file that numbers `count` of them from `first`. */
export function outOfRange(index: number, count: number, first: number): string {
  const range = count > 0 ? `its vertices run from ${first} to ${grouped(first + count - 1)}` : 'it has no vertices';
  return `refers to vertex ${grouped(index)}, but ${range}; ${DAMAGED}`;
}

/** Gathers vertices and labelled polygons. Readers check indices themselves, since they know the place. */
export class SurfaceBuilder {
  readonly coordinates = new List(Float64Array);
  readonly paint = new Paint();
  faceCount = 0;
  private readonly corners = new List(Uint32Array);
  private readonly faceEnds = new List(Uint32Array);
  private faceStart = 0;
  private readonly parts = new LabelRuns();
  private readonly groups = new LabelRuns();
  private readonly materials = new LabelRuns();
  private readonly leftOut = new Map<string, number>();

  constructor(private readonly source: Source) {}

  get vertexCount(): number {
    return this.coordinates.length / 3;
  }

  /** The number that the next corner will have in `paint`. */
  get cornerCount(): number {
    return this.corners.length;
  }

  corner(vertex: number): void {
    this.corners.push(vertex);
  }

  /** Ends the face that the corners since the last one make. */
  endFace(): void {
    if (this.corners.length - this.faceStart < 3) {
      this.corners.length = this.faceStart;
      this.leaveOut('faces with fewer than three corners');
      return;
    }
    this.faceStart = this.corners.length;
    this.faceEnds.push(this.faceStart);
    this.faceCount++;
  }

  triangle(a: number, b: number, c: number): void {
    this.corner(a);
    this.corner(b);
    this.corner(c);
    this.endFace();
  }

  polygon(vertices: number[]): void {
    for (const vertex of vertices) this.corner(vertex);
    this.endFace();
  }

  strip(vertices: number[]): void {
    const triangles = unrolled(vertices, false);
    for (let i = 0; i < triangles.length; i += 3) this.triangle(triangles[i], triangles[i + 1], triangles[i + 2]);
  }

  /** Names the part of the faces that follow. */
  usePart(name: string): void {
    this.parts.from(this.faceCount, name);
  }

  /** Names the group of the faces that follow. Groups and materials together make the tags. */
  useGroup(name: string | number): void {
    this.groups.from(this.faceCount, name);
  }

  useMaterial(name: string): void {
    this.materials.from(this.faceCount, name);
  }

  /** Counts `things` that cannot be part of a surface, for one warning at the end. */
  leaveOut(things: string, count = 1): void {
    if (count > 0) this.leftOut.set(things, (this.leftOut.get(things) ?? 0) + count);
  }

  /** Where the file names no parts, `partsAmong` may find them among its groups. */
  finish(partsAmong?: (groups: Labels, surface: Surface) => Labels | undefined): Surface {
    for (const [things, count] of this.leftOut) this.source.warn(`${things} were left out (${grouped(count)})`);
    const positions = this.coordinates.toArray();
    checkFinite(positions, this.source, 'vertex', 3);
    const { triangles, faces, sources } = this.triangulateFaces(positions);
    const labelsOf = (runs: LabelRuns, unnamed: string): Labels | undefined => {
      const labels = runs.toLabels(this.faceCount, unnamed);
      return labels && faces ? selectLabels(labels, faces) : labels;
    };
    const groups = labelsOf(this.groups, UNNAMED_FACE);
    const parts = labelsOf(this.parts, UNNAMED_BODY) ?? (groups && partsAmong?.(groups, { positions, triangles }));
    const tags = crossLabels(groups, labelsOf(this.materials, UNNAMED_FACE));
    const appearance = this.paint.finish(triangles, faces, sources);
    return { positions, triangles, ...(parts && { parts }), ...(tags && { tags }), ...(appearance && { appearance }) };
  }

  /** The triangles, and the faces and corners that they come from unless all faces were triangles already. */
  private triangulateFaces(positions: Float64Array): {
    triangles: Uint32Array;
    faces?: Uint32Array;
    sources?: Uint32Array;
  } {
    const corners = this.corners.toArray();
    if (corners.length === 3 * this.faceCount) return { triangles: corners };
    const picked = new List(Uint32Array);
    const faces = new List(Uint32Array);
    const ends = this.faceEnds.toArray();
    const whole = [0, 1, 2];
    for (let face = 0, start = 0; face < ends.length; start = ends[face++]) {
      const places = ends[face] - start === 3 ? whole : triangulate(positions, corners.subarray(start, ends[face]));
      for (let i = 0; i < places.length; i++) picked.push(start + places[i]);
      for (let i = 0; i < places.length; i += 3) faces.push(face);
    }
    const sources = picked.toArray();
    return { triangles: sources.map((corner) => corners[corner]), faces: faces.toArray(), sources };
  }
}

/** Refuses NaN and infinity, naming the `item` of `size` coordinates that holds the first. */
export function checkFinite(positions: Float64Array, source: Source, item: string, size: number): void {
  for (let i = 0; i < positions.length; i++) {
    if (Number.isFinite(positions[i])) continue;
    const place = `${item} ${grouped(Math.floor(i / size) + 1)} of ${grouped(positions.length / size)}`;
    source.fail(`${place} has the coordinate ${positions[i]}; repair or remove it and export again`);
  }
}

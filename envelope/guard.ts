import { IntList, grown } from '../kernel/arrays.js';
import { copyPoint } from '../kernel/vectors.js';
import type { Envelope } from './envelope.js';
import type { CoverageSamples } from './coverage-samples.js';

/** The source of a face that closes a hole. It need not lie in the envelope, but it too holds coverage samples. */
export const HOLE = -2;

/** Judges one change to a surface at a time: the new faces must lie in the envelope and leave no coverage sample behind. */
export class Guard {
  /** For each new face the input triangle that it was given, and once the change is allowed, one under its centre. */
  readonly sources: IntList = new IntList();
  private before: Float64Array = new Float64Array(9 * 16);
  private after: Float64Array = new Float64Array(9 * 16);
  private beforeCount: number = 0;

  /** A face keeps its input triangle where the one found under it has another of the `patchIds`. */
  constructor(
    readonly envelope: Envelope,
    readonly coverage: CoverageSamples,
    /** Of each sample's radius. Below zero, the input need not stay near the surface, which must still stay near the input. */
    public coverageShare: number,
    private readonly patchIds: Int32Array,
  ) {}

  begin(): void {
    this.beforeCount = 0;
    this.sources.clear();
  }

  remove(positions: Float64Array, a: number, b: number, c: number): void {
    this.before = withFace(this.before, this.beforeCount++, positions, a, b, c);
  }

  add(positions: Float64Array, a: number, b: number, c: number, source: number): void {
    this.after = withFace(this.after, this.sources.length, positions, a, b, c);
    this.sources.push(source);
  }

  /** Without `thorough`, a change whose proof would be costly is refused. */
  allows(thorough: boolean): boolean {
    const { items: sources, length } = this.sources;
    if (this.coverage.objectsAgain(this.before, this.beforeCount, this.after, length, this.coverageShare)) return false;
    for (let i = 0; i < length; i++) {
      if (sources[i] === HOLE) continue;
      const found = this.envelope.contains(this.after, 9 * i, sources[i], thorough);
      if (found < 0) return false;
      if (this.patchIds[found] === this.patchIds[sources[i]]) sources[i] = found;
    }
    return this.coverage.stayNear(this.before, this.beforeCount, this.after, length, this.coverageShare);
  }

  /** Gives a source to each new face that was to close a hole but lies in the envelope. Returns how many still close one. */
  adoptHoles(hint: number): number {
    const { items: sources, length } = this.sources;
    let holes = 0;
    for (let i = 0; i < length; i++) {
      const found = sources[i] === HOLE ? this.envelope.contains(this.after, 9 * i, hint) : sources[i];
      if (found >= 0) sources[i] = found;
      else holes++;
    }
    return holes;
  }
}

function withFace(faces: Float64Array, i: number, p: Float64Array, a: number, b: number, c: number): Float64Array {
  if (9 * i + 9 > faces.length) faces = grown(faces, 9 * i + 9);
  copyPoint(p, a, faces, 3 * i);
  copyPoint(p, b, faces, 3 * i + 1);
  copyPoint(p, c, faces, 3 * i + 2);
  return faces;
}

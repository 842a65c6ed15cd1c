import { IntList } from '../kernel/arrays.js';
import type { Envelope } from './envelope.js';
import type { CoverageSamples } from './coverage-samples.js';
import { FaceList } from './face-list.js';
import { isSameSurface } from './same-surface.js';

/** The source of a face that closes a hole. It need not lie in the envelope, but it too holds coverage samples. */
export const HOLE = -2;

/** Judges one change to a surface at a time: the new faces must lie in the envelope and leave no coverage sample behind. */
export class Guard {
  /** For each new face the input triangle that it was given, and once the change is allowed, one under its centre. */
  readonly sources: IntList = new IntList();
  private readonly before: FaceList = new FaceList();
  private readonly after: FaceList = new FaceList();

  /** A face keeps its input triangle where the one found under it has another of the `patchIds`. */
  constructor(
    readonly envelope: Envelope,
    readonly coverage: CoverageSamples,
    /** Of each sample's radius. Below zero, the input need not stay near the surface, which must still stay near the input. */
    public coverageShare: number,
    private readonly patchIds: Int32Array,
  ) {}

  begin(): void {
    this.before.clear();
    this.after.clear();
    this.sources.clear();
  }

  remove(positions: Float64Array, a: number, b: number, c: number): void {
    this.before.add(positions, a, b, c);
  }

  add(positions: Float64Array, a: number, b: number, c: number, source: number): void {
    this.after.add(positions, a, b, c);
    this.sources.push(source);
  }

  /**
   * Without `thorough`, a change whose proof would be costly is refused. It helps to say that the old faces
   * `wereWithin` the envelope, as they are unless one closed a hole.
   */
  allows(thorough: boolean, wereWithin: boolean = false): boolean {
    const { items: sources, length } = this.sources;
    if (wereWithin && isSameSurface(this.before, this.after)) {
      for (let i = 0; i < length; i++)
        this.adopt(i, this.envelope.triangleUnder(this.after.coordinates, 9 * i, sources[i]));
      return true;
    }
    if (this.coverage.objectsAgain(this.before, this.after, this.coverageShare)) return false;
    for (let i = 0; i < length; i++) {
      if (sources[i] === HOLE) continue;
      const found = this.envelope.contains(this.after.coordinates, 9 * i, sources[i], thorough);
      if (found < 0) return false;
      this.adopt(i, found);
    }
    return this.coverage.stayNear(this.before, this.after, this.coverageShare);
  }

  /** Gives a source to each new face that was to close a hole but lies in the envelope. Returns how many still close one. */
  adoptHoles(hint: number): number {
    const { items: sources, length } = this.sources;
    let holes = 0;
    for (let i = 0; i < length; i++) {
      const found = sources[i] === HOLE ? this.envelope.contains(this.after.coordinates, 9 * i, hint) : sources[i];
      if (found >= 0) sources[i] = found;
      else holes++;
    }
    return holes;
  }

  private adopt(face: number, source: number): void {
    const { items } = this.sources;
    if (source >= 0 && this.patchIds[source] === this.patchIds[items[face]]) items[face] = source;
  }
}

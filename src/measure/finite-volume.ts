// The measures by which finite-volume solvers judge a mesh, as OpenFOAM's checkMesh defines them.
import { cellOf, type Cells } from '../mesh/cells.js';

/** The centres and areas of a mesh's faces, and the centres and volumes of its cells. */
export class FiniteVolumes {
  readonly volumes: Float64Array;
  readonly centres: Float64Array;
  /** Of the side that was last measured: its centre, and its outward normal times its area. */
  private readonly face: Float64Array = new Float64Array(6);
  /** The sum of the magnitudes of each cell's face areas, by axis. */
  private readonly shadows: Float64Array;

  constructor(
    private readonly positions: Float64Array,
    private readonly cells: Cells,
    private readonly twins: Int32Array,
  ) {
    const { face } = this;
    const centres = (this.centres = new Float64Array(3 * cells.count));
    const volumes = (this.volumes = new Float64Array(cells.count));
    const shadows = (this.shadows = new Float64Array(3 * cells.count));
    // A cell is summed up from the pyramids that join its faces to the mean of their centres.
    const apexes = new Float64Array(3 * cells.count);
    const counts = new Uint8Array(cells.count);
    cells.forEachSide((side) => {
      const cell = cellOf(side);
      this.measure(side);
      counts[cell]++;
      for (let k = 0; k < 3; k++) apexes[3 * cell + k] += (face[k] - apexes[3 * cell + k]) / counts[cell];
    });
    cells.forEachSide((side) => {
      const cell = cellOf(side);
      this.measure(side);
      const volume = this.heightOver(apexes, cell) / 3;
      volumes[cell] += volume;
      for (let k = 0; k < 3; k++) {
        centres[3 * cell + k] += 0.75 * volume * (face[k] - apexes[3 * cell + k]);
        shadows[3 * cell + k] += Math.abs(face[3 + k]);
      }
    });
    for (let at = 0; at < centres.length; at++) centres[at] = apexes[at] + (centres[at] / volumes[(at / 3) | 0] || 0);
  }

  /** In degrees: the angle between an inner face's normal and the line through the centres of its two cells. */
  nonOrthogonality(side: number): number {
    const { face, centres } = this;
    this.measure(side);
    const [own, other] = [3 * cellOf(side), 3 * cellOf(this.twins[side])];
    const [x, y, z] = [
      centres[other] - centres[own],
      centres[other + 1] - centres[own + 1],
      centres[other + 2] - centres[own + 2],
    ];
    const cosine = (x * face[3] + y * face[4] + z * face[5]) / (length(x, y, z) * length(face[3], face[4], face[5]));
    return (Math.acos(Math.max(-1, Math.min(1, cosine || 0))) * 180) / Math.PI;
  }

  /**
   * How far from a face's centre the line between its cells' centres passes, over the face's reach that way. For an
   * outer face the line is the normal through its cell's centre.
   */
  skewness(side: number): number {
    const { face, centres, positions } = this;
    const loop = this.measure(side);
    const own = cellOf(side);
    const height = this.heightOver(centres, own);
    const isOuter = this.twins[side] < 0;
    const squaredArea = face[3] ** 2 + face[4] ** 2 + face[5] ** 2;
    const line = [0, 1, 2].map((k) =>
      isOuter
        ? (2 * height * face[3 + k]) / squaredArea
        : centres[3 * cellOf(this.twins[side]) + k] - centres[3 * own + k],
    );
    const share = height / (line[0] * face[3] + line[1] * face[4] + line[2] * face[5]);
    const [x, y, z] = line.map((step, k) => face[k] - centres[3 * own + k] - share * step);
    const miss = length(x, y, z);
    if (miss === 0) return 0;
    let reach = 0.2 * length(line[0], line[1], line[2]);
    for (const v of loop) {
      const along =
        x * (positions[3 * v] - face[0]) + y * (positions[3 * v + 1] - face[1]) + z * (positions[3 * v + 2] - face[2]);
      reach = Math.max(reach, Math.abs(along) / miss);
    }
    return miss / reach || Infinity;
  }

  /** Whether a side faces away from its cell's centre. */
  facesOutward(side: number): boolean {
    this.measure(side);
    return this.heightOver(this.centres, cellOf(side)) > 0;
  }

  /** 1 for a cube; about two thirds of its width over its height for a thin cell that lies along the axes. */
  aspectRatio(cell: number): number {
    const [x, y, z] = this.shadows.subarray(3 * cell, 3 * cell + 3);
    return Math.max(Math.max(x, y, z) / Math.min(x, y, z), (x + y + z) / 6 / Math.abs(this.volumes[cell]) ** (2 / 3));
  }

  /** The height of the measured face over a point, times its area. */
  private heightOver(points: Float64Array, point: number): number {
    const { face } = this;
    return (
      (face[0] - points[3 * point]) * face[3] +
      (face[1] - points[3 * point + 1]) * face[4] +
      (face[2] - points[3 * point + 2]) * face[5]
    );
  }

  /** Sums a side up from the triangles that join its edges to the mean of its corners. Returns its corners. */
  private measure(side: number): number[] {
    const { face, positions: p } = this;
    const loop = this.cells.loopOf(side);
    const n = loop.length;
    let [mx, my, mz, total] = [0, 0, 0, 0];
    for (const v of loop) {
      mx += p[3 * v] / n;
      my += p[3 * v + 1] / n;
      mz += p[3 * v + 2] / n;
    }
    face.fill(0);
    for (let i = 0; i < n; i++) {
      const [a, b] = [3 * loop[i], 3 * loop[(i + 1) % n]];
      const [ax, ay, az, bx, by, bz] = [
        p[a] - mx,
        p[a + 1] - my,
        p[a + 2] - mz,
        p[b] - mx,
        p[b + 1] - my,
        p[b + 2] - mz,
      ];
      const [x, y, z] = [(ay * bz - az * by) / 2, (az * bx - ax * bz) / 2, (ax * by - ay * bx) / 2];
      const area = length(x, y, z);
      total += area;
      face[0] += area * (ax + bx);
      face[1] += area * (ay + by);
      face[2] += area * (az + bz);
      face[3] += x;
      face[4] += y;
      face[5] += z;
    }
    const weight = total > 0 ? 1 / (3 * total) : 0;
    face[0] = mx + weight * face[0];
    face[1] = my + weight * face[1];
    face[2] = mz + weight * face[2];
    return loop;
  }
}

function length(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

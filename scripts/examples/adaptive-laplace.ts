// Laplace's equation on an L-shaped prism, by linear finite elements. The solution r^(2/3) sin(2θ/3) is known, and its
// gradient is infinite along the inner edge, which is what holds uniform refinement back.
import { type RefinedMesh, Refinement } from '../../src/index.js';
import { tetrahedronVolume, triangleNormal } from '../../kernel/vectors.js';
import { faceSlot, findNeighbours } from '../../src/mesh/faces.js';
import { cubes } from '../../test/measure/shapes.js';

/** Each round marks the elements that hold this share of the estimated error. */
const MARKED_SHARE = 0.3;
/** The four-point rule on a tetrahedron: each point has this weight for one corner, and the rest for the others. */
const NEAR = (5 + 3 * Math.sqrt(5)) / 20;

export interface Step {
  elements: number;
  /** The norm of the gradient's error. */
  error: number;
}

const angleOf = (x: number, y: number): number => Math.atan2(y, x) + (y < 0 ? 2 * Math.PI : 0);
const exact = (x: number, y: number): number => Math.hypot(x, y) ** (2 / 3) * Math.sin((2 / 3) * angleOf(x, y));

/** Solves on ever finer meshes, for as long as they have at most so many elements. */
export function solveSeries(isAdaptive: boolean, most: number): Step[] {
  const refinement = new Refinement(
    cubes([
      [0, 0, 0],
      [-1, 0, 0],
      [-1, -1, 0],
    ]),
  );
  const steps: Step[] = [];
  for (let mesh = refinement.refine({ edgeLength: 0.9 }); mesh.parents.length <= most;) {
    const problem = new Problem(mesh);
    const u = problem.solve(mesh.fields.u);
    steps.push({ elements: mesh.parents.length, error: problem.errorOf(u) });
    const elements = isAdaptive ? largest(problem.estimate(u)) : [...mesh.parents.keys()];
    mesh = refinement.refine({ elements, fields: { u } });
  }
  return steps;
}

function largest(estimates: Float64Array): number[] {
  let wanted = MARKED_SHARE * estimates.reduce((sum, estimate) => sum + estimate);
  const order = [...estimates.keys()].sort((a, b) => estimates[b] - estimates[a]);
  return order.slice(0, 1 + order.findIndex((element) => (wanted -= estimates[element]) <= 0));
}

class Problem {
  private readonly volumes: Float64Array;
  /** By slot: the gradient of that corner's shape function. */
  private readonly gradients: Float64Array;

  constructor(private readonly mesh: RefinedMesh) {
    const { positions: p, tetrahedra: c } = mesh;
    this.volumes = new Float64Array(c.length / 4).map((_, t) =>
      tetrahedronVolume(p, c[4 * t], c[4 * t + 1], c[4 * t + 2], c[4 * t + 3]),
    );
    this.gradients = new Float64Array(3 * c.length);
    const normal = new Float64Array(3);
    for (let slot = 0; slot < c.length; slot++) {
      triangleNormal(p, c[faceSlot(slot, 0)], c[faceSlot(slot, 1)], c[faceSlot(slot, 2)], normal);
      for (let k = 0; k < 3; k++) this.gradients[3 * slot + k] = -normal[k] / (6 * this.volumes[slot >> 2]);
    }
  }

  /** Conjugate gradients, from the last mesh's solution where there is one. */
  solve(guess: Float64Array | undefined): Float64Array {
    const { positions, boundary } = this.mesh;
    const u = guess ?? new Float64Array(positions.length / 3);
    for (const vertex of boundary) u[vertex] = exact(positions[3 * vertex], positions[3 * vertex + 1]);
    const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, x, i) => sum + x * b[i], 0);
    let residual = this.stiffnessTimes(u).map((x) => -x);
    let direction = residual;
    for (let squared = dot(residual, residual); squared > 1e-14;) {
      const image = this.stiffnessTimes(direction);
      const step = squared / dot(direction, image);
      direction.forEach((x, i) => (u[i] += step * x));
      residual = residual.map((x, i) => x - step * image[i]);
      const ratio = dot(residual, residual) / squared;
      direction = direction.map((x, i) => residual[i] + ratio * x);
      squared *= ratio;
    }
    return u;
  }

  /** The jumps of the flux across each element's faces, squared and weighted. It does not know the exact solution. */
  estimate(u: Float64Array): Float64Array {
    const { gradients, volumes, mesh } = this;
    const slopes = this.slopesOf(u);
    const estimates = new Float64Array(volumes.length);
    findNeighbours(Int32Array.from(mesh.tetrahedra), u.length).forEach((beyond, slot) => {
      if (beyond < 0) return;
      const [tet, other] = [slot >> 2, beyond >> 2];
      let jump = 0;
      for (let k = 0; k < 3; k++) jump += (slopes[3 * tet + k] - slopes[3 * other + k]) * gradients[3 * slot + k];
      estimates[tet] += (jump * volumes[tet]) ** 2 / Math.cbrt(volumes[tet]);
    });
    return estimates;
  }

  errorOf(u: Float64Array): number {
    const { positions, tetrahedra } = this.mesh;
    const slopes = this.slopesOf(u);
    let sum = 0;
    for (let slot = 0; slot < tetrahedra.length; slot++) {
      const along = (k: number): number =>
        [0, 1, 2, 3].reduce(
          (x, i) => x + (i === 0 ? NEAR : (1 - NEAR) / 3) * positions[3 * tetrahedra[slot ^ i] + k],
          0,
        );
      const [x, y, tet] = [along(0), along(1), slot >> 2];
      const [size, turn] = [(2 / 3) * Math.hypot(x, y) ** (-1 / 3), angleOf(x, y) / 3];
      const gap = Math.hypot(
        slopes[3 * tet] + size * Math.sin(turn),
        slopes[3 * tet + 1] - size * Math.cos(turn),
        slopes[3 * tet + 2],
      );
      sum += (gap * gap * this.volumes[tet]) / 4;
    }
    return Math.sqrt(sum);
  }

  private slopesOf(u: Float64Array): Float64Array {
    const { tetrahedra } = this.mesh;
    const slopes = new Float64Array(3 * this.volumes.length);
    for (let slot = 0; slot < tetrahedra.length; slot++)
      for (let k = 0; k < 3; k++) slopes[3 * (slot >> 2) + k] += u[tetrahedra[slot]] * this.gradients[3 * slot + k];
    return slopes;
  }

  /** Rows of the boundary, where the solution is given, are zero. */
  private stiffnessTimes(u: Float64Array): Float64Array {
    const { tetrahedra, boundary } = this.mesh;
    const slopes = this.slopesOf(u);
    const product = new Float64Array(u.length);
    for (let slot = 0; slot < tetrahedra.length; slot++)
      for (let k = 0; k < 3; k++)
        product[tetrahedra[slot]] +=
          this.volumes[slot >> 2] * slopes[3 * (slot >> 2) + k] * this.gradients[3 * slot + k];
    for (const vertex of boundary) product[vertex] = 0;
    return product;
  }
}

// Periodic homogenisation with linear tetrahedra, by conjugate gradients.
import { cross, dot, minus } from '../../../scripts/judge/geometry.js';

const AXES = [0, 1, 2];

/** The least mean of stress times strain that a mean strain allows. `lame` has λ and μ by the name of each region. */
export function stiffnessAgainst({ positions, tetrahedra, regions, periodic }, lame, mean: number[][]) {
  const master = Int32Array.from({ length: positions.length / 3 }, (_, node) => node);
  for (const { pairs } of periodic) for (let at = 0; at < pairs.length; at += 2) master[pairs[at + 1]] = pairs[at];
  const rootOf = (node) => (master[node] === node ? node : rootOf(master[node]));
  const elements = Array.from(regions.ids, (region, tet) => {
    const corners = [...tetrahedra.subarray(4 * tet, 4 * tet + 4)];
    const [a, b, c, d] = corners.map((node) => [...positions.subarray(3 * node, 3 * node + 3)]);
    const normals = [
      [b, d, c],
      [a, c, d],
      [a, d, b],
      [a, b, c],
    ].map(([p, q, r]) => cross(minus(q, p), minus(r, p)));
    const sixfold = dot(normals[3], minus(d, a));
    const gradients = normals.flatMap((normal) => normal.map((x) => x / sixfold));
    return { nodes: corners.map(rootOf), gradients, volume: sixfold / 6, moduli: lame[regions.names[region]] };
  });

  /** The nodal forces and twice the energy, for a periodic displacement on top of a share of the mean strain. */
  const respond = (u, share) => {
    const forces = new Float64Array(u.length);
    let work = 0;
    for (const { nodes, gradients: g, volume, moduli } of elements) {
      const strain = mean.flat().map((x) => share * x);
      for (let n = 0; n < 4; n++)
        for (const i of AXES)
          for (const j of AXES)
            strain[3 * i + j] += (u[3 * nodes[n] + i] * g[3 * n + j] + u[3 * nodes[n] + j] * g[3 * n + i]) / 2;
      const stress = strain.map(
        (x, k) => 2 * moduli[1] * x + (k % 4 === 0 ? moduli[0] * (strain[0] + strain[4] + strain[8]) : 0),
      );
      for (let k = 0; k < 9; k++) work += volume * stress[k] * strain[k];
      for (let n = 0; n < 4; n++)
        for (const i of AXES)
          for (const j of AXES) forces[3 * nodes[n] + i] += volume * stress[3 * i + j] * g[3 * n + j];
    }
    return { forces, work };
  };

  const inner = (u, v) => u.reduce((sum, x, i) => sum + x * v[i], 0);
  let u = new Float64Array(positions.length);
  let residual = respond(u, 1).forces.map((x) => -x);
  for (let direction = residual, squared = inner(residual, residual), step = 0; squared > 1e-12 && step < 500; step++) {
    const { forces } = respond(direction, 0);
    const length = squared / inner(direction, forces);
    u = u.map((x, i) => x + length * direction[i]);
    residual = residual.map((x, i) => x - length * forces[i]);
    const ratio = inner(residual, residual) / squared;
    direction = residual.map((x, i) => x + ratio * direction[i]);
    squared *= ratio;
  }
  return respond(u, 1).work / elements.reduce((sum, { volume }) => sum + volume, 0);
}

// The Jacobian of a triangle of order 1, 2 or 3. It is a polynomial, and lies between its least and its largest
// coefficient in Bernstein's basis; their mean is its mean.

const FACTORIALS = [1, 1, 2, 6, 24];
/** By order: the steps toward corner 1 and toward corner 2 of each node, in Gmsh's order. */
// prettier-ignore
export const NODE_STEPS = [
  [],
  [[0, 0], [1, 0], [0, 1]],
  [[0, 0], [2, 0], [0, 2], [1, 0], [1, 1], [0, 1]],
  [[0, 0], [3, 0], [0, 3], [1, 0], [2, 0], [2, 1], [1, 2], [0, 2], [0, 1], [1, 1]],
];
// prettier-ignore
const QUARTERS = [[0, 0, 0.5, 0, 0, 0.5], [0.5, 0, 1, 0, 0.5, 0.5], [0, 0.5, 0.5, 0.5, 0, 1], [0.5, 0.5, 0, 0.5, 0.5, 0]];

function multinomial(degree: number, i: number, j: number): number {
  return FACTORIALS[degree] / (FACTORIALS[i] * FACTORIALS[j] * FACTORIALS[degree - i - j]);
}

/** The Bezier control values of a curve from its values at even steps, ends included. */
export function bezierThrough(values: number[]): number[] {
  const [a, b, c, d] = values;
  if (values.length === 3) return [a, 2 * b - (a + c) / 2, c];
  if (values.length === 4) return [a, (-5 * a + 18 * b - 9 * c + 2 * d) / 6, (2 * a - 9 * b + 18 * c - 5 * d) / 6, d];
  return values;
}

/** One coordinate of the control net: `[i][j]` is i steps toward corner 1 and j toward corner 2. */
function controlNet(given: number[], order: number): number[][] {
  const values = given.map((value) => value - given[0]);
  const net = Array.from({ length: order + 1 }, (): number[] => []);
  let rim = 0;
  for (let side = 0; side < 3; side++) {
    const between = values.slice(3 + side * (order - 1), 3 + (side + 1) * (order - 1));
    const controls = bezierThrough([values[side], ...between, values[(side + 1) % 3]]);
    for (let k = 0; k < order; k++) {
      net[[k, order - k, 0][side]][[0, k, order - k][side]] = controls[k];
      rim += k === 0 ? controls[k] : 3 * controls[k];
    }
  }
  if (order === 3) net[1][1] = (27 * values[9] - rim) / 6;
  return net;
}

/**
 * A lower bound on the Jacobian, and the area, from the coordinates of the 3, 6 or 10 nodes in Gmsh's order. A straight
 * triangle's Jacobian is twice its area.
 */
export function measureCurved(xs: number[], ys: number[]): { leastJacobian: number; area: number } {
  const order = Math.floor(xs.length / 3);
  const [x, y] = [controlNet(xs, order), controlNet(ys, order)];
  const degree = order - 1;
  const steps: [number, number][] = [];
  for (let i = 0; i <= degree; i++) for (let j = 0; i + j <= degree; j++) steps.push([i, j]);
  const coefficients = new Map<number, number>();
  for (const [i, j] of steps)
    for (const [k, l] of steps) {
      const cross =
        (x[i + 1][j] - x[i][j]) * (y[k][l + 1] - y[k][l]) - (y[i + 1][j] - y[i][j]) * (x[k][l + 1] - x[k][l]);
      const weight = (multinomial(degree, i, j) * multinomial(degree, k, l)) / multinomial(2 * degree, i + k, j + l);
      const key = 8 * (i + k) + j + l;
      coefficients.set(key, (coefficients.get(key) ?? 0) + order * order * weight * cross);
    }
  const all = [...coefficients.values()];
  return { leastJacobian: Math.min(...all), area: all.reduce((sum, value) => sum + value) / all.length / 2 };
}

/** Where the bound does not decide, the triangle is cut into quarters, whose bounds are tighter. */
export function isJacobianPositive(xs: number[], ys: number[], cutsLeft: number = 5): boolean {
  const { leastJacobian, area } = measureCurved(xs, ys);
  if (leastJacobian > 0 || !(area > 0) || cutsLeft === 0) return leastJacobian > 0;
  return QUARTERS.every((quarter) =>
    isJacobianPositive(restricted(xs, quarter), restricted(ys, quarter), cutsLeft - 1),
  );
}

/** One coordinate of the nodes of the part of a triangle between three places. */
function restricted(values: number[], [u0, v0, u1, v1, u2, v2]: number[]): number[] {
  const order = Math.floor(values.length / 3);
  const net = controlNet(values, order);
  return NODE_STEPS[order].map(([i, j]) => {
    const [u, v] = [u0 + (i * (u1 - u0) + j * (u2 - u0)) / order, v0 + (i * (v1 - v0) + j * (v2 - v0)) / order];
    const term = (control: number, k: number, l: number): number =>
      control * multinomial(order, k, l) * u ** k * v ** l * (1 - u - v) ** (order - k - l);
    return net.reduce((sum, row, k) => row.reduce((inner, control, l) => inner + term(control, k, l), sum), 0);
  });
}

// Prints the error of uniform and of adaptive refinement, the latter with no more elements than the former.
import { columns, whole } from '../../src/base/figures.js';
import { solveSeries } from './adaptive-laplace.js';

const MOST_ELEMENTS = 80_000;

const adaptive = solveSeries(true, MOST_ELEMENTS);
// Three rounds of bisection halve every edge.
const rows = solveSeries(false, MOST_ELEMENTS)
  .filter((_, round) => round % 3 === 0)
  .map((uniform) => [uniform, adaptive.findLast(({ elements }) => elements <= uniform.elements)!])
  .map((pair) => pair.flatMap(({ elements, error }) => [whole(elements), error.toFixed(4)]));
console.log(columns([['uniform', 'error', 'adaptive', 'error'], ...rows]).join('\n'));

// The lattice's spacing along each axis of each frame. Where the axes fan out, as around a pipe, a lattice of one
// spacing must gain a row every few cells. Letting the spacing grow with the fan saves most of those.
import type { Links } from './links.js';

const ROUNDS = 24;
/** How strongly a spacing is drawn back to the one that was asked for, against one neighbour's pull. */
const RECALL = 0.03;
/** As logarithms: how far a fan may take a spacing below and above the one that was asked for. */
const MOST_SHRINKING = -0.45;
const MOST_GROWTH = 0.25;
/** A limit lets spacings shrink further nearby too, by this much less for each edge. */
const FADING = 0.12;
/** No spacing falls under this share of the one that was asked for, or of another at its vertex. */
export const LEAST_SHARE = 0.38;
const OVER_RELAXATION = 1.6;

/** By node. `wanted` are the spacings that were asked for, and `limits` those that the surface's bends allow. */
export function fitSpacings(links: Links, wanted: Float32Array, limits: Float32Array): Float32Array {
  const { nodes } = links;
  const { starts, vertexCount } = links.graph;
  const fans = fanningOf(links);
  const ceilings = wanted.map((spacing, node) =>
    Math.min(MOST_GROWTH, Math.log(limits[node] > LEAST_SHARE * spacing ? limits[node] / spacing : LEAST_SHARE)),
  );
  const logs = ceilings.map((ceiling) => Math.min(0, ceiling));
  const least = Math.log(LEAST_SHARE);
  const floors = logs.map((log) => log + MOST_SHRINKING);
  const isNeeded = logs.some((log) => log < 0) || fans.some((fan) => Math.abs(fan) > 1e-3);
  for (let round = 0; isNeeded && round < ROUNDS; round++)
    for (let vertex = 0; vertex < vertexCount; vertex++)
      for (let k = 0, node = 3 * vertex; k < 3; k++, node++) {
        let sum = fans[node];
        for (let link = 3 * starts[vertex] + k; link < 3 * starts[vertex + 1]; link += 3) {
          sum += logs[nodes[link]];
          floors[node] = Math.min(floors[node], floors[nodes[link]] + FADING);
        }
        const step = sum / (starts[vertex + 1] - starts[vertex] + RECALL) - logs[node];
        logs[node] = Math.min(ceilings[node], Math.max(least, floors[node], logs[node] + OVER_RELAXATION * step));
      }
  return wanted.map((spacing, node) => {
    const first = node - (node % 3);
    return spacing * Math.exp(Math.min(logs[node], Math.min(logs[first], logs[first + 1], logs[first + 2]) - least));
  });
}

/**
 * By node: the sum over its edges of the amount by which the logarithm of its spacing should exceed that at the far end.
 * Spacing falls toward the centre of curvature of its own axis, at the rate of that curvature.
 */
function fanningOf({ graph, positions: p, frames, nodes, senses, advances }: Links): Float32Array {
  const { starts, others, vertexCount } = graph;
  const curvatures = new Float32Array(9 * vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++)
    for (let k = 0, at = 9 * vertex; k < 3; k++, at += 3) {
      let squares = 1e-300;
      for (let link = 3 * starts[vertex] + k; link < 3 * starts[vertex + 1]; link += 3) squares += advances[link] ** 2;
      for (let link = 3 * starts[vertex] + k; link < 3 * starts[vertex + 1]; link += 3)
        for (let i = 0; i < 3; i++)
          curvatures[at + i] +=
            ((senses[link] * frames[3 * nodes[link] + i] - frames[at + i]) * advances[link]) / squares;
    }
  const fans = new Float32Array(3 * vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++)
    for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++)
      for (let k = 0; k < 3; k++)
        for (let i = 0; i < 3; i++) {
          const curvature = (curvatures[9 * vertex + 3 * k + i] + curvatures[3 * nodes[3 * edge + k] + i]) / 2;
          fans[3 * vertex + k] += curvature * (p[3 * others[edge] + i] - p[3 * vertex + i]);
        }
  return fans;
}

// The sites of a tree of boxes.
import { IndexTable } from '../../../kernel/index-table.js';
import type { Point } from '../../base/types.js';
import { focusedSizes } from '../../pipeline/envelope-binding.js';
import type { Job } from '../../pipeline/job.js';
import { AXES, type Box, BoxTree, centreOf } from './box-tree.js';
import { type Node, Sites } from './sites.js';
import type { Survey } from './survey.js';

/** Boxes reach the surface only where it lies on their sides. Elsewhere they leave room for tetrahedra and pyramids. */
const MARGINS = { snap: 0.01, clearance: 0.55, isStrict: true };

export function* boxSites(survey: Survey, job: Job): Generator<void, Sites> {
  // Thin walls shorten the edges of tetrahedra, which may be only so flat. A box is good however flat it is.
  const { sizeAt } = focusedSizes(job);
  const tree = new BoxTree(survey, (point) => sizeAt(Float64Array.from(point)));
  yield;
  const leaves = tree.leaves();
  const table = new IndexTable(leaves.length);
  const nodes: (Node & { tet: number })[] = [];
  for (const box of leaves) {
    const { low, size, tet } = box;
    const extent = tree.extentOf(box);
    for (let corner = 0; corner < 8; corner++) {
      const at: Point = [
        low[0] + (corner & 1) * size[0],
        low[1] + ((corner >> 1) & 1) * size[1],
        low[2] + (corner >> 2) * size[2],
      ];
      const node = nodes[table.claim(at[0], at[1], at[2], nodes.length)];
      if (!node) nodes.push({ point: tree.pointOf(at), frame: AXES, spacing: [...extent], least: [...extent], tet });
      for (let k = 0; node && k < 3; k++) {
        node.spacing[k] = Math.max(node.spacing[k], extent[k]);
        node.least[k] = Math.min(node.least[k], extent[k]);
      }
    }
  }
  for (const box of leaves) {
    if (!needsCentre(box, table)) continue;
    const spacing = tree.extentOf(box);
    nodes.push({
      point: tree.pointOf(centreOf(box)),
      frame: AXES,
      spacing,
      least: spacing,
      isCentre: true,
      tet: box.tet,
    });
  }
  const sites = new Sites(survey, MARGINS);
  for (const node of nodes) {
    // A thin layer is no obstacle to the nodes that bound it.
    const site = sites.siteOf(
      { ...node, spacing: node.isCentre ? (node.spacing.map((x) => 0.8 * x) as Point) : node.least },
      survey.locate(node.point, node.tet),
    );
    if (site) sites.add({ ...site, spacing: node.spacing });
  }
  return sites;
}

/**
 * A box with the corners of smaller ones on its sides is joined to them by pyramids and tetrahedra from its centre. It
 * needs none if those corners lie alike at both ends of some axis, since prisms along that axis will do.
 */
function needsCentre({ low, size }: Box, corners: IndexTable): boolean {
  const has = (axis: number, along: number, across: number): boolean => {
    const at = [0, 0, 0];
    [along, across % 3, Math.floor(across / 3)].forEach((halves, i) => {
      const k = (axis + i) % 3;
      at[k] = low[k] + (halves * size[k]) / 2;
    });
    return corners.get(at[0], at[1], at[2]) >= 0;
  };
  for (let axis = 0; axis < 3; axis++) {
    let across = 0;
    while (across < 9 && !has(axis, 1, across) && has(axis, 0, across) === has(axis, 2, across)) across++;
    if (across === 9) return false;
  }
  return true;
}

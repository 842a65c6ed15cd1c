import { select } from '../../../../kernel/select.js';
import type { Point, Surface, VolumeMesh } from '../../../base/types.js';
import { Boundary } from '../../../features/tags/boundary.js';
import { FacetedInput } from '../../../features/tags/faceted-input.js';
import type { Facets } from '../../../features/tags/facets.js';
import { growPatches } from '../../../features/tags/patches.js';
import { measureFaces, pointText } from '../../../measure/tags.js';
import { resolveSettings } from '../../../options/settings.js';
import { frameOf } from '../../../pipeline/intake.js';
import { plainRequest } from '../../../pipeline/request.js';

export interface FoundPatch {
  selector: string;
  area: number;
  /** Nine coordinates a triangle. */
  corners: Float64Array;
}

/** The patch that `at:` takes for a point on a model, with a selector for it that does not depend on where it was clicked. */
export function findPatch(model: Surface | VolumeMesh, point: Point): FoundPatch {
  let facets: Facets, patchOf: Int32Array, scale: number;
  if ('tetrahedra' in model) {
    const frame = frameOf({
      positions: model.positions,
      triangles: model.boundary.length > 0 ? model.boundary : model.boundaryQuadrilaterals!,
    });
    const boundary = new Boundary(model, frame.scale, resolveSettings({}, frame));
    [facets, patchOf, scale] = [boundary.facets, boundary.patches, frame.scale];
  } else {
    const request = plainRequest(model, {});
    const faceted = new FacetedInput(request);
    facets = faceted.facets;
    [patchOf, scale] = [growPatches(facets, (facet) => faceted.labelOf(facet)).patchOf, request.frame.scale];
  }
  const patch = patchOf[facets.tree.nearest(Float64Array.from(point, (x) => x * scale))];
  const triangles = [...patchOf.keys()]
    .filter((t) => patchOf[t] === patch)
    .map((t) => [...facets.triangles.subarray(3 * t, 3 * t + 3)]);
  const positions = facets.positions.map((x) => x / scale);
  const { area, at } = measureFaces(positions, triangles);
  // The far side of a thin wall may be much nearer than epsilon.
  const selector = `at:${pointText(at, facets.slack / scale)}`;
  return { selector, area, corners: select(positions, 3, triangles.flat()) };
}

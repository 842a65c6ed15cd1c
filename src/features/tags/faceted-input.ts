import { triangleCentre } from '../../../kernel/vectors.js';
import { IndexTable } from '../../../kernel/index-table.js';
import type { Request } from '../../pipeline/request.js';
import { Survey } from '../sizing/survey.js';
import { Facets } from './facets.js';

/** A request's soup as facets: welded, facing outward, and with each triangle once. */
export class FacetedInput {
  readonly facets: Facets;
  /** The triangle of the soup that each facet is, and the facet that each triangle is or lies on. */
  readonly origins: Int32Array;
  readonly facetOf: Int32Array;
  /** Whether there are several solids, so that the soup does not show where the result ends or which way it faces. */
  readonly isComposite: boolean;

  constructor(private readonly request: Request) {
    const { soup, settings } = request;
    const { positions, triangles, origins, tree, isComposite } = new Survey(soup, settings);
    this.facets = new Facets(positions, triangles, settings);
    this.origins = origins;
    this.isComposite = isComposite;
    const facetOf = (this.facetOf = new Int32Array(soup.triangles.length / 3).fill(-1));
    origins.forEach((origin, facet) => (facetOf[origin] = facet));
    const centre = new Float64Array(3);
    for (let t = facetOf.indexOf(-1); t >= 0; t = facetOf.indexOf(-1, t + 1)) {
      triangleCentre(
        soup.positions,
        soup.triangles[3 * t],
        soup.triangles[3 * t + 1],
        soup.triangles[3 * t + 2],
        centre,
      );
      facetOf[t] = tree.nearest(centre);
    }
  }

  /** The input's tag on a facet. */
  labelOf(facet: number): number {
    return this.request.tags?.ids[this.origins[facet]] ?? 0;
  }

  /** The request, with the mesh's edges made to follow every border between facets that differ in one of some ways. */
  withBorders(ways: ArrayLike<number>[]): Request {
    const { soup } = this.request;
    let tags = Int32Array.from(this.facetOf, (_, t) => soup.tags?.[t] ?? 0);
    for (const values of ways) {
      const table = new IndexTable();
      tags = tags.map((tag, t) => table.claim(tag, values[this.facetOf[t]], 0, t));
    }
    return { ...this.request, soup: { ...soup, tags } };
  }
}

import { TetsmithError } from '../../base/errors.js';
import type { Model } from '../../formats/model.js';
import type { Contents } from '../../formats/page-contents.js';

/** A file with tetrahedra opens as a finished mesh, and any other as an input. */
export function contentsOf({ surface, volume, warnings }: Model, name: string): Contents {
  const report = { warnings: warnings.map((message) => ({ message })) };
  if (volume) return { name, mesh: { ...volume, report } };
  if (surface.triangles.length === 0)
    throw new TetsmithError('bad-input', `${name}: has neither triangles nor tetrahedra to show`);
  return { name, input: { ...surface, report } };
}

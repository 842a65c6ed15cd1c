// VTK has no groups, so programs keep them in cell data, each under a name of its own.
import { quoted, type Source } from '../source.js';

/** In order of preference, for names in lower case without blanks and underscores. */
const LABEL_NAMES = [
  /^(gmsh:physical|medit:ref|tetgen:ref|cellentityids)$/,
  /^(cell|elem(ent)?)?mat(erial)?s?(ids?|index|tags?|numbers?|labels?)?$/,
  /^(cell|elem(ent)?)?(region|(sub)?domain|zone|tissue|label|marker|attribute|tag|group|part|block|phase)s?(ids?|index|tags?|numbers?|markers?)?$/,
  /^(cellscalars|modelfaceid|faceid)$/,
];
/** Whole numbers that programs keep for their own ends. */
const BOOKKEEPING = /^vtk|ghost|rank|proc|partition|global|pedigree|original|level|dimtags/;

function rankOf(name: string): number {
  return LABEL_NAMES.findIndex((pattern) => pattern.test(name.toLowerCase().replace(/[\s_-]/g, '')));
}

/** Whether a cell array with one component is worth reading. */
export function mayHoldLabels(name: string, isWhole: boolean): boolean {
  return rankOf(name) >= 0 || (isWhole && !BOOKKEEPING.test(name.toLowerCase()));
}

/**
 * The names of the arrays that label the faces and the solid cells. Where no name is a usual one, a single array that
 * sorts the cells into a few groups is taken, and reported.
 */
export function chooseLabels(arrays: Map<string, Float64Array>[], source: Source): (string | undefined)[] {
  const valuesOf = (name: string): Float64Array[] => arrays.map((piece) => piece.get(name) ?? Float64Array.of(NaN));
  const names = [...(arrays[0]?.keys() ?? [])].filter((name) =>
    valuesOf(name).every((values) => values.every(Number.isInteger)),
  );
  const known = names.filter((name) => rankOf(name) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
  if (known.length > 0) return [/^tag$/i, /^region$/i].map((own) => known.find((name) => own.test(name)) ?? known[0]);
  const groupings = names.filter((name) => {
    const pieces = valuesOf(name);
    const most = pieces.reduce((sum, { length }) => sum + length, 0) / 2;
    const distinct = new Set<number>();
    for (const values of pieces)
      for (const value of values) if (distinct.add(value).size > Math.min(most, 1e6)) return false;
    return distinct.size > 1;
  });
  const listed = groupings.map(quoted).join(', ');
  if (groupings.length === 1) source.warn(`its cell array ${listed} was taken for the regions and tags`);
  if (groupings.length > 1)
    source.warn(`any of its cell arrays ${listed} may hold regions; to keep one, name it "region"`);
  return groupings.length === 1 ? [groupings[0], groupings[0]] : [];
}

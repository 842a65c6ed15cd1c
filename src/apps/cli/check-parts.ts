import { counted, place } from '../../base/figures.js';
import type { ReadOptions } from '../../formats/model.js';
import { readIndex, readPieceFile } from '../../formats/readers/pvtu.js';
import { geometryOf } from '../../formats/readers/vtk-cells.js';
import { Source } from '../../formats/source.js';
import { unwrap } from '../../formats/unwrap.js';
import { type PartMeasures, joinMeasures, measurePart } from '../../measure/part-quality.js';
import { type Measures, worstElements } from '../../measure/quality.js';
import { SeamCheck, type SeamVerdict } from '../../measure/seams.js';
import { isMixed } from '../../mesh/cells.js';
import { readWith } from '../../node/read-file.js';
import type { Finding } from './findings.js';
import { printNotice } from './print.js';

export interface PiecesVerdict extends SeamVerdict {
  findings: Finding[];
  measures: Measures & { worst: ReturnType<typeof worstElements> };
}

const EMPTY = { ids: new Uint32Array(), names: [] };
const NO_PART = {
  positions: new Float64Array(),
  tetrahedra: EMPTY.ids,
  boundary: EMPTY.ids,
  regions: EMPTY,
  tags: EMPTY,
};

/** Checks a .pvtu a piece at a time. Gives nothing if it has one piece, or more than plain tetrahedra: it is then read whole. */
export function checkPieces(
  path: string,
  options: ReadOptions,
  worstShown: number,
): Promise<PiecesVerdict | undefined> {
  const checkAll = async (
    bytes: Uint8Array,
    name: string,
    options: ReadOptions,
  ): Promise<PiecesVerdict | undefined> => {
    const source = new Source(name, options);
    const index = readIndex(await unwrap(bytes, source), source);
    if (index.files.length === 1) return undefined;
    const check = new SeamCheck();
    const measures: PartMeasures[] = [];
    const worst: PiecesVerdict['measures']['worst'] = [];
    let before = 0;
    /** A function of its own, so that nothing of one file is held while the next is read. */
    const checkFile = async (file: string): Promise<boolean> => {
      const { pieces, fieldData, source: own } = await readPieceFile(file, index, source);
      for (const piece of pieces) {
        const { volume } = geometryOf([piece], fieldData, own);
        if (volume && (isMixed(volume) || volume.midNodes)) return false;
        const { positions, tetrahedra } = volume ?? NO_PART;
        check.add({ ...(volume ?? NO_PART), numbers: piece.numbers });
        measures.push(measurePart(positions, tetrahedra));
        const least = measures.at(-1)!.quality.dihedral.min;
        if (worst.length < worstShown || least < worst.at(-1)!.dihedral)
          worst.push(
            ...worstElements(positions, tetrahedra, worstShown).map((one) => ({
              ...one,
              element: before + one.element,
            })),
          );
        worst.sort((a, b) => a.dihedral - b.dihedral).splice(worstShown);
        before += tetrahedra.length / 4;
      }
      return true;
    };
    for (const file of index.files) if (!(await checkFile(file))) return undefined;
    if (before === 0) return undefined;
    for (const warning of source.warnings) printNotice(`warning: ${warning}`);

    const verdict = check.finish();
    const { count, at } = verdict.misnumbered;
    const what = `${counted(count, 'vertex has', 'vertices have')} two global numbers, or that of another`;
    const findings = at ? [{ code: 'misnumbered', isFault: true, message: `${what}, the first at ${place(at)}` }] : [];
    return { ...verdict, findings, measures: { ...joinMeasures(measures), worst } };
  };
  return readWith(checkAll, path, options);
}

// Reads the results of one step from the .frd file of CalculiX, whose lines have fields of fixed width.
import type { Point } from '../../src/index.js';

export interface NodeResult {
  position: Point;
  displacement: Point;
  /** xx, yy, zz, xy, yz and zx. */
  stress: number[];
}

/** The nodes come in the order of the file. */
export function readFrd(text: string): NodeResult[] {
  const rowsAfter = (heading: RegExp): number[][] =>
    text
      .split(heading)[1]
      .split(/^ -3/m)[0]
      .match(/^ -1.*/gm)!
      .map((line) => line.slice(13).match(/.{12}/g)!.map(Number));
  const [displacements, stresses] = [/^ -4 +DISP/m, /^ -4 +STRESS/m].map(rowsAfter);
  return rowsAfter(/^ +2C/m).map((position, i) => ({
    position: position as Point,
    displacement: displacements[i] as Point,
    stress: stresses[i],
  }));
}

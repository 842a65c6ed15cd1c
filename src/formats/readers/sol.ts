// Medit's .sol and .solb files, which hold values for a mesh in another file.
import type { MeshField } from '../../base/types.js';
import { isBinaryMedit } from '../detect.js';
import type { ReadOptions } from '../model.js';
import { Scanner } from '../scanner.js';
import { DAMAGED, Source, grouped } from '../source.js';
import { unwrap } from '../unwrap.js';
import { BinaryValues, type Scalar, TextValues, type Values } from '../values.js';
import { CODES } from '../medit-keywords.js';

/**
 * By the type of a solution (a scalar, a vector, a symmetric tensor, a matrix), where each of its numbers goes. Medit has
 * a tensor as xx, xy, yy, xz, yz, zz, and a field as xx, yy, zz, xy, yz, xz.
 */
const PLACES: Record<number, number[]> = {
  1: [0],
  2: [0, 1, 2],
  3: [0, 3, 1, 5, 4, 2],
  4: [0, 1, 2, 3, 4, 5, 6, 7, 8],
};

/** The solutions at the vertices, in the order of the file. Each is called by the file's name. */
export async function readSolutions(bytes: Uint8Array, name: string, options: ReadOptions = {}): Promise<MeshField[]> {
  const source = new Source(name, options);
  const content = await unwrap(bytes, source);
  const scanner = new Scanner(content, source, { comments: true });
  const fields = isBinaryMedit(content) ? readBinary(scanner) : readAscii(scanner);
  return fields ?? source.fail('has no section "SolAtVertices", so it gives no values at the vertices');
}

function readAscii(scanner: Scanner): MeshField[] | undefined {
  const values = new TextValues(scanner);
  while (scanner.more()) {
    const keyword = scanner.word();
    if (keyword === 'dimension') checkDimension(values);
    if (keyword !== 'solatvertices') continue;
    const fields = readSection(scanner, values, 'float64', 'int32');
    if (scanner.atNumber()) values.fail(`has more values than its count of vertices takes; ${DAMAGED}`);
    // Without anything after it, the last number may have lost digits.
    if (scanner.bytes.at(-1)! > 32 && !scanner.more()) scanner.unexpected('"End"');
    return fields;
  }
  return undefined;
}

/** Version 2 has 64-bit reals, version 3 also 64-bit file positions, and version 4 also 64-bit counts. */
function readBinary(scanner: Scanner): MeshField[] | undefined {
  const values = new BinaryValues(scanner, scanner.bytes[0] === 1);
  values.skip('int32', 1);
  const version = values.next('int32');
  for (let code = values.next('int32'); code !== CODES.End; code = values.next('int32')) {
    const next = values.next(version > 2 ? 'int64' : 'uint32');
    if (code === CODES.SolAtVertices)
      return readSection(scanner, values, version > 1 ? 'float64' : 'float32', version > 3 ? 'int64' : 'int32');
    if (next === 0) break;
    if (code === CODES.Dimension) checkDimension(values);
    else values.skip('uint8', next - scanner.at);
  }
  return undefined;
}

function checkDimension(values: Values): void {
  const dimension = values.next('int32');
  if (dimension !== 3) values.fail(`is for a mesh of dimension ${dimension}, and tetrahedra need 3`);
}

function readSection(scanner: Scanner, values: Values, real: Scalar, integer: Scalar): MeshField[] {
  const count = values.next(integer);
  const solutions = values.next('int32');
  scanner.checkRoom(solutions, 'solutions', 2);
  const layouts = Array.from({ length: solutions }, () => {
    const type = values.next('int32');
    return PLACES[type] ?? values.fail(`has a solution of type ${type}, but the types are 1 to 4; ${DAMAGED}`);
  });
  if (solutions === 0 || count < 0) values.fail(`declares ${count} vertices with ${solutions} solutions; ${DAMAGED}`);
  // No more is set aside than the file could fill. If it declares more, reading ends at the first vertex without values.
  const room = Math.min(count, Math.ceil(scanner.bytes.length / layouts.flat().length));
  const fields = layouts.map(({ length }) => ({
    name: scanner.source.name,
    components: length,
    values: new Float64Array(length * room),
  }));
  const hasMore = (): boolean =>
    values instanceof TextValues
      ? scanner.more() && !scanner.accept('end')
      : scanner.at + (real === 'float32' ? 4 : 8) <= scanner.bytes.length;
  for (let vertex = 0; vertex < count; vertex++)
    layouts.forEach((places, i) => {
      for (const place of places) {
        if (!hasMore()) values.fail(`the values end at vertex ${vertex + 1} of the ${grouped(count)} that it declares`);
        fields[i].values[places.length * vertex + place] = values.nextResult(real);
      }
    });
  return fields;
}

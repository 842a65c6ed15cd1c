import { viewOf } from '../bytes.js';
import { isBinary, STL_HEADER_BYTES, STL_TRIANGLE_BYTES } from '../detect.js';
import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import { CUT_SHORT, grouped, type Source } from '../source.js';
import { checkFinite, SurfaceBuilder } from '../surface-builder.js';

export function read(bytes: Uint8Array, source: Source): Geometry {
  return isBinary(bytes) ? readBinary(bytes, source) : readAscii(bytes, source);
}

function readBinary(bytes: Uint8Array, source: Source): Geometry {
  const count = triangleCount(bytes, source);
  const view = viewOf(bytes);
  const positions = new Float64Array(9 * count);
  const triangles = new Uint32Array(3 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    const afterNormal = STL_HEADER_BYTES + STL_TRIANGLE_BYTES * triangle + 12;
    for (let k = 0; k < 9; k++) positions[9 * triangle + k] = view.getFloat32(afterNormal + 4 * k, true);
    for (let k = 3 * triangle; k < 3 * triangle + 3; k++) triangles[k] = k;
  }
  checkFinite(positions, source, 'triangle', 9);
  return { surface: { positions, triangles } };
}

function triangleCount(bytes: Uint8Array, source: Source): number {
  if (bytes.length < STL_HEADER_BYTES) source.fail(`ends inside the header of a binary STL; ${CUT_SHORT}`);
  const declared = viewOf(bytes).getUint32(STL_HEADER_BYTES - 4, true);
  const room = (bytes.length - STL_HEADER_BYTES) / STL_TRIANGLE_BYTES;
  if (declared > room)
    source.fail(`ends after ${grouped(Math.floor(room))} of ${grouped(declared)} triangles; ${CUT_SHORT}`);
  const rest = bytes.subarray(STL_HEADER_BYTES + STL_TRIANGLE_BYTES * declared);
  if (rest.length < STL_TRIANGLE_BYTES || rest.every((byte) => byte === rest[0])) return declared;
  // Programs that stream their output cannot go back to fill in the count.
  if (Number.isInteger(room)) {
    source.warn(`declares ${grouped(declared)} triangles but holds ${grouped(room)}, which were all read`);
    return room;
  }
  source.warn(`has ${grouped(rest.length)} bytes after its ${grouped(declared)} triangles, which were left out`);
  return declared;
}

function readAscii(bytes: Uint8Array, source: Source): Geometry {
  const scanner = new Scanner(bytes, source, { comments: true, decimalComma: true });
  const builder = new SurfaceBuilder(source);
  let solids = 0;
  let open = false;
  while (scanner.more()) {
    if (scanner.accept('facet')) {
      readFacet(scanner, builder);
    } else if (scanner.accept('solid')) {
      solids++;
      builder.usePart(readName(scanner) || (solids > 1 ? `solid ${solids}` : ''));
      open = true;
    } else if (acceptEnd(scanner, 'endsolid', 'solid')) {
      readName(scanner);
      open = false;
    } else if (scanner.accept('color')) {
      scanner.skipLine();
    } else {
      scanner.unexpected('"facet" or "endsolid"');
    }
  }
  if (open) source.fail(`ends after ${grouped(builder.faceCount)} triangles without "endsolid"; ${CUT_SHORT}`);
  return { surface: builder.finish() };
}

/** A name runs to the end of its line, unless the whole file is on that line. */
function readName(statements: Scanner): string {
  // A name such as "Body #2" holds no comment.
  const scanner = new Scanner(statements.bytes, statements.source);
  const start = (scanner.at = statements.at);
  let end = start;
  while (scanner.moreOnLine()) {
    const wordStart = scanner.at;
    scanner.accept('solid');
    if (scanner.accept('facet') && scanner.accept('normal') && scanner.atNumber()) break;
    scanner.at = wordStart;
    scanner.skipWord();
    end = scanner.at;
  }
  statements.at = end;
  return scanner.source.decodeName(scanner.bytes.subarray(start, end)).replace(/ SPACE=(RAS|LPS)$/, '');
}

function readFacet(scanner: Scanner, builder: SurfaceBuilder): void {
  // The normal is never used, and programs write NaN there for a triangle without area.
  for (let words = 0; !scanner.accept('outer'); words++) {
    if (words === 4 || !scanner.more()) scanner.unexpected('"outer loop"');
    scanner.skipWord();
  }
  scanner.expect('loop');
  while (scanner.accept('vertex')) {
    builder.corner(builder.vertexCount);
    for (let axis = 0; axis < 3; axis++) builder.coordinates.push(scanner.number());
  }
  if (!acceptEnd(scanner, 'endloop', 'loop')) scanner.unexpected('"vertex" or "endloop"');
  if (!acceptEnd(scanner, 'endfacet', 'facet')) scanner.unexpected('"endfacet"');
  builder.endFace();
}

/** Some programs write `end loop` for `endloop`. */
function acceptEnd(scanner: Scanner, joined: string, second: string): boolean {
  return scanner.accept(joined) || (scanner.accept('end') && scanner.accept(second));
}

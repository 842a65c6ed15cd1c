import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import { quoted, type Source } from '../source.js';
import { outOfRange, SurfaceBuilder } from '../surface-builder.js';
import { ObjAppearance } from './obj-appearance.js';
import { bodiesAmong } from './obj-bodies.js';

/** Statements about appearance, or that only serve a curve or patch, which is reported itself. */
const WITHOUT_GEOMETRY =
  /^(vp|vc|s|mg|usemap|maplib|bevel|[cd]_interp|lod|(shadow|trace)_obj|[cs]tech|cstype|deg|bmat|step|parm|trim|hole|scrv|sp|end|con)$/;

export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const scanner = new Scanner(bytes, source, { comments: true });
  const builder = new SurfaceBuilder(source);
  const look = new ObjAppearance(scanner, builder);
  // A face may come before its vertices, so the highest index is judged at the end.
  let highest = 0;
  let highestAt = 0;
  while (scanner.more()) {
    if (scanner.accept('v')) {
      for (let axis = 0; axis < 3; axis++) builder.coordinates.push(scanner.numberOnLine());
      look.readVertexColour();
      scanner.skipLine();
    } else if (scanner.accept('f') || scanner.accept('fo')) {
      let corners = 0;
      for (; scanner.moreOnLine(); corners++) {
        const index = scanner.integer();
        if (index === 0 || index < -builder.vertexCount) scanner.fail(outOfRange(index, builder.vertexCount, 1));
        if (index > highest) {
          highest = index;
          highestAt = scanner.at;
        }
        look.readCornerUv();
        builder.corner(index > 0 ? index - 1 : builder.vertexCount + index);
        scanner.skipWord();
      }
      if (corners < 3 && scanner.at === bytes.length) scanner.unexpected('a corner');
      look.endFace();
      builder.endFace();
    } else if (scanner.accept('vt')) {
      look.readUv();
      skipStatement(scanner);
    } else if (scanner.accept('vn')) {
      source.leaveOutNormals();
      skipStatement(scanner);
    } else {
      readRareStatement(scanner, builder, look);
    }
  }
  if (highest > builder.vertexCount) scanner.fail(outOfRange(highest, builder.vertexCount, 1), highestAt);
  await look.finish(source);
  return { surface: builder.finish(bodiesAmong) };
}

function readRareStatement(scanner: Scanner, builder: SurfaceBuilder, look: ObjAppearance): void {
  const keyword = scanner.word();
  if (keyword === 'o') return builder.usePart(scanner.restOfLine());
  if (keyword === 'g') return builder.useGroup(scanner.restOfLine());
  if (keyword === 'usemtl') return look.useMaterial(scanner.restOfLine());
  if (keyword === 'mtllib') return look.useLibrary(scanner.restOfLine());
  if (keyword === 'p' || keyword === 'l') builder.leaveOut('points and lines');
  else if (/^(curv2?|surf)$/.test(keyword)) builder.leaveOut('free-form curves and patches');
  else if (!WITHOUT_GEOMETRY.test(keyword))
    builder.leaveOut(`lines that start with the unknown word ${quoted(keyword)}`);
  skipStatement(scanner);
}

/** Goes word by word, since a backslash carries a statement on to the next line. */
function skipStatement(scanner: Scanner): void {
  while (scanner.moreOnLine()) scanner.skipWord();
}

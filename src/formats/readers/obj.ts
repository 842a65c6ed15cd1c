import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import { quoted, type Source } from '../source.js';
import { outOfRange, SurfaceBuilder } from '../surface-builder.js';
import { bodiesAmong } from './obj-bodies.js';

/** Statements about appearance, or that only serve a curve or patch, which is reported itself. */
const WITHOUT_GEOMETRY =
  /^(vp|vc|s|mg|mtllib|usemap|maplib|bevel|[cd]_interp|lod|(shadow|trace)_obj|[cs]tech|cstype|deg|bmat|step|parm|trim|hole|scrv|sp|end|con)$/;

export function read(bytes: Uint8Array, source: Source): Geometry {
  const scanner = new Scanner(bytes, source, { comments: true });
  const builder = new SurfaceBuilder(source);
  // A face may come before its vertices, so the highest index is judged at the end.
  let highest = 0;
  let highestAt = 0;
  while (scanner.more()) {
    if (scanner.accept('v')) {
      for (let axis = 0; axis < 3; axis++) builder.coordinates.push(scanner.numberOnLine());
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
        builder.corner(index > 0 ? index - 1 : builder.vertexCount + index);
        scanner.skipWord();
      }
      if (corners < 3 && scanner.at === bytes.length) scanner.unexpected('a corner');
      builder.endFace();
    } else if (scanner.accept('vn') || scanner.accept('vt')) {
      skipStatement(scanner);
    } else {
      readRareStatement(scanner, builder);
    }
  }
  if (highest > builder.vertexCount) scanner.fail(outOfRange(highest, builder.vertexCount, 1), highestAt);
  return { surface: builder.finish(bodiesAmong) };
}

function readRareStatement(scanner: Scanner, builder: SurfaceBuilder): void {
  const keyword = scanner.word();
  if (keyword === 'o') return builder.usePart(scanner.restOfLine());
  if (keyword === 'g') return builder.useGroup(scanner.restOfLine());
  if (keyword === 'usemtl') return builder.useMaterial(scanner.restOfLine());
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

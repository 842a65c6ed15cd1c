import type { Labels, Surface } from '../../base/types.js';
import { Sink } from '../sink.js';
import { spaceRemark } from '../space.js';
import { oneLine } from './names.js';

export function write({ positions, triangles, parts, tags, space }: Surface): Uint8Array[] {
  const sink = new Sink();
  sink.text(spaceRemark(space, '# ', '\n'));
  for (let i = 0; i < positions.length; i += 3)
    sink.text(`v ${positions[i]} ${positions[i + 1]} ${positions[i + 2]}\n`);
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    announce(sink, 'o', parts, triangle);
    announce(sink, 'g', tags, triangle);
    sink.text('f ');
    for (let k = 0; k < 3; k++) sink.integer(triangles[3 * triangle + k] + 1);
    sink.endLine();
  }
  return sink.finish();
}

function announce(sink: Sink, keyword: string, labels: Labels | undefined, triangle: number): void {
  if (!labels || labels.ids[triangle] === labels.ids[triangle - 1]) return;
  // A space would start a second group, a hash a comment, and a backslash could swallow the next line.
  sink.text(`${keyword} ${oneLine(labels.names[labels.ids[triangle]]).replace(/[\s#\\]/g, '_')}\n`);
}

// Lines that were meant to meet, and fall short.
import RBush from 'rbush';
import { DisjointSets } from '../../../kernel/arrays.js';
import { type Box, boxAround, footOnSegment, norm } from './geometry.js';
import { type Linework, type Segment, distanceFrom } from './linework.js';

/** An end joins the ends that are at most this many times as far as the nearest thing to it. */
const PREFERENCE = 4;
/** An end does not join the stretch of its own line that lies within this many reaches behind it. */
const OWN_STRETCH = 2;

interface LooseEnd {
  x: number;
  y: number;
  segment: number;
  own: Set<number>;
}

/**
 * Joins each loose end to the ends near it or, if there are none, to the nearest line within `reach`. A join to a line
 * passes it by `overshoot`, so that the two still cross once they are rounded.
 */
export function closeGaps(linework: Linework, reach: number, overshoot: number): void {
  const { segments } = linework;
  const ends = looseEnds(segments, OWN_STRETCH * reach);
  if (ends.length === 0) return;
  const lines = new RBush<Box>().load(segments.map((s, i) => boxAround(s.ax, s.ay, s.bx, s.by, 0, i)));
  const points = new RBush<Box>().load(ends.map(({ x, y }, i) => boxAround(x, y, x, y, 0, i)));
  const nearestLines = ends.map(({ x, y, own }) => {
    let nearest: { gap: number; line?: Segment } = { gap: reach };
    for (const { item } of lines.search(boxAround(x, y, x, y, reach))) {
      const gap = distanceFrom(segments[item], x, y);
      if (gap < nearest.gap && !own.has(item)) nearest = { gap, line: segments[item] };
    }
    return nearest;
  });
  const pairs = ends.flatMap(({ x, y, own }, i) => {
    const limit = Math.min(reach, PREFERENCE * (nearestLines[i].gap + overshoot));
    return points
      .search(boxAround(x, y, x, y, limit))
      .map(({ item: j }) => ({ i, j, gap: norm(ends[j].x - x, ends[j].y - y) }))
      .filter(({ j, gap }) => gap <= limit && !own.has(ends[j].segment));
  });

  const bridge = ({ x, y, segment }: LooseEnd, toX: number, toY: number): void =>
    linework.addCurve([x, y, toX, toY], 1, segments[segment].outline, -1);
  const joined = new DisjointSets(ends.length);
  const isJoined = new Uint8Array(ends.length);
  for (const { i, j } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (joined.find(i) === joined.find(j)) continue;
    joined.join(i, j);
    isJoined[i] = isJoined[j] = 1;
    bridge(ends[i], ends[j].x, ends[j].y);
  }
  ends.forEach((end, i) => {
    const { line } = nearestLines[i];
    if (isJoined[i] || !line) return;
    const { ax, ay, bx, by } = line;
    const t = footOnSegment(end.x, end.y, ax, ay, bx, by);
    const past = (Math.sign((bx - ax) * (end.y - ay) - (by - ay) * (end.x - ax)) * overshoot) / norm(bx - ax, by - ay);
    const [x, y] = t === 1 ? [bx, by] : [ax + t * (bx - ax), ay + t * (by - ay)];
    if (t === 0 || t === 1) bridge(end, x, y);
    else bridge(end, x + past * (by - ay), y - past * (bx - ax));
  });
}

/** The places where a line stops, however many times it is drawn, each with the segments up to `stretch` behind it. */
function looseEnds(segments: Segment[], stretch: number): LooseEnd[] {
  // A tip is 2i for the start of segment i, and 2i + 1 for its end.
  const placeOf = (tip: number): [number, number] => {
    const { ax, ay, bx, by } = segments[tip >> 1];
    return tip & 1 ? [bx, by] : [ax, ay];
  };
  const keys = Array.from({ length: 2 * segments.length }, (_, tip) => placeOf(tip).join());
  const tipsAt = new Map<string, number[]>();
  keys.forEach((key, tip) => tipsAt.get(key)?.push(tip) ?? tipsAt.set(key, [tip]));
  const ends: LooseEnd[] = [];
  for (const tips of tipsAt.values()) {
    if (tips.some((tip) => keys[tip ^ 1] !== keys[tips[0] ^ 1])) continue;
    const [x, y] = placeOf(tips[0]);
    const own = new Set<number>();
    const pending = tips.map((tip) => ({ tip, walked: 0 }));
    for (const { tip, walked } of pending) {
      if (own.has(tip >> 1)) continue;
      own.add(tip >> 1);
      const { ax, ay, bx, by } = segments[tip >> 1];
      const further = walked + norm(bx - ax, by - ay);
      if (further < stretch)
        for (const onward of tipsAt.get(keys[tip ^ 1])!) pending.push({ tip: onward, walked: further });
    }
    ends.push({ x, y, segment: tips[0] >> 1, own });
  }
  return ends;
}

// The quality of a mesh that is measured a part at a time.
import { tetrahedronVolume } from '../../kernel/vectors.js';
import type { Distribution, Quality } from '../base/report.js';
import { type Measures, measureQuality } from './quality.js';

export interface PartMeasures extends Measures {
  /** How many volumes lie from each power of two up to the next. The bins of `quality` differ from part to part. */
  octaves: Map<number, number>;
}

export function measurePart(positions: Float64Array, c: Uint32Array): PartMeasures {
  const octaves = new Map<number, number>();
  let [octave, run] = [0, 0];
  const endRun = (): unknown => run > 0 && octaves.set(octave, run + (octaves.get(octave) ?? 0));
  for (let at = 0; at < c.length; at += 4, run++) {
    const volume = tetrahedronVolume(positions, c[at], c[at + 1], c[at + 2], c[at + 3]);
    const own = Math.floor(Math.log2(Math.max(volume, Number.MIN_VALUE)));
    if (own === octave) continue;
    endRun();
    octave = own;
    run = 0;
  }
  endRun();
  return { ...measureQuality(positions, c), octaves };
}

/** The measures of the whole, from those of its parts, of which at least one must have elements. */
export function joinMeasures(all: PartMeasures[]): Measures {
  const parts = all.filter(({ octaves }) => octaves.size > 0);
  const joined = (key: keyof Quality, worst: 'min' | 'max'): Distribution =>
    parts.map(({ quality }) => quality[key]).reduce((one, other) => joinDistributions(one, other, worst));
  const volume = joined('volume', 'min');
  const bins = volume.counts.length;
  const top = parts.reduce((most, { octaves }) => Math.max(most, ...octaves.keys()), -Infinity) + 1;
  const counts = volume.counts.map(() => 0);
  for (const { octaves } of parts)
    for (const [octave, count] of octaves) counts[Math.max(0, bins + octave - top)] += count;
  const quality = {
    dihedral: joined('dihedral', 'min'),
    energy: joined('energy', 'max'),
    radiusRatio: joined('radiusRatio', 'min'),
    radiusEdge: joined('radiusEdge', 'max'),
    volume: { ...volume, counts, edges: volume.edges.map((_, i) => (i === 0 ? 0 : 2 ** (top + i - bins))) },
  };
  return { quality, volume: parts.reduce((sum, part) => sum + part.volume, 0) };
}

function joinDistributions(one: Distribution, other: Distribution, worst: 'min' | 'max'): Distribution {
  const [first, second] = [one, other].map(({ counts }) => counts.reduce((sum, count) => sum + count));
  return {
    min: Math.min(one.min, other.min),
    max: Math.max(one.max, other.max),
    mean: (first * one.mean + second * other.mean) / (first + second),
    worstAt: (worst === 'min' ? other.min < one.min : other.max > one.max) ? other.worstAt : one.worstAt,
    edges: one.edges,
    counts: one.counts.map((count, bin) => count + other.counts[bin]),
  };
}

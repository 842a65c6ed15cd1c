import { boundingBox } from '../../../kernel/vectors.js';
import { columns, figure, place, whole } from '../../base/figures.js';
import type { Point } from '../../base/types.js';
import type { ImageModel } from '../../formats/images/read-image.js';
import { censusOf } from '../../operations/implicit/census.js';
import { Voxels } from '../../operations/implicit/voxels.js';
import { printJson, printLines } from './print.js';

const LABELS_SHOWN = 12;

/** What `info` says of an image: where it lies, and what to mesh of it. */
export function printImageInfo(file: string, image: ImageModel, json: boolean | undefined): void {
  const { format, size, unit, space, labelNames = {} } = image;
  const voxels = new Voxels(image);
  const corners = new Float64Array(24).map((_, i) => (((i / 3) >> (i % 3)) & 1) * size[i % 3] - 0.5);
  const box = boundingBox(voxels.place(corners));
  const bounds = [[...box.subarray(0, 3)], [...box.subarray(3)]] as Point[];
  const { range, counts } = censusOf(voxels);
  const labels =
    counts &&
    [...counts].map(([label, count]) => ({
      label,
      name: labelNames[label],
      voxels: count,
      volume: count * voxels.volume,
    }));
  const spacing = voxels.spacings;
  if (json) return printJson({ file, format, size, spacing, unit, space, bounds, range, labels });

  const more = (labels?.length ?? 0) - LABELS_SHOWN;
  printLines(
    columns([
      ['format', format],
      ['voxels', size.join(' × ')],
      ['spacing', `${spacing.map((step) => figure(step, 6)).join(' × ')} ${unit ?? ''}`],
      ['space', space ?? 'not stated'],
      ['bounds', bounds.map(place).join(' to ')],
      [
        'values',
        range.map((value) => figure(value, 6)).join(' to ') + (labels ? '' : '; intensities, to be meshed with --iso'),
      ],
      ...(labels ?? [])
        .slice(0, LABELS_SHOWN)
        .map(({ label, name, voxels: count, volume }) => [
          `label ${label}`,
          `${name ? `${name}: ` : ''}${whole(count)} voxels, volume ${figure(volume, 6)}`,
        ]),
      ...(more > 0 ? [['', `and ${whole(more)} more labels`]] : []),
    ]),
  );
}

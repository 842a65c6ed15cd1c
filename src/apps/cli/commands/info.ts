import type { Command } from 'commander';
import { boundingBox, boxDiagonal } from '../../../../kernel/vectors.js';
import { columns, figure, place, whole } from '../../../base/figures.js';
import { surfaceOf } from '../../../formats/read.js';
import { isImage } from '../../../formats/read-any.js';
import { roughMeasures } from '../../../pipeline/intake.js';
import { type Defects, WeldedSurface, isClosed } from '../../../measure/defects.js';
import type { Labels, Point } from '../../../base/types.js';
import { orderOf } from '../../../base/drawing.js';
import { measureTriangles } from '../../../measure/triangle-quality.js';
import { anglesText } from '../summary.js';
import { splitQuadrilaterals } from '../../../mesh/split-cells.js';
import { countsOf, triangleCountsOf } from '../conversion.js';
import { READ_FLAGS, addExamples, addFlags, addThreadsFlag } from '../flags.js';
import { readModelOrImage } from '../inputs.js';
import { printJson, printLines } from '../print.js';

const NAMES_SHOWN = 8;

const DEFECTS: Record<Exclude<keyof Defects, 'components'> | 'intersections', string> = {
  openEdges: 'open edges',
  rims: 'rims of holes or sheets',
  nonManifoldEdges: 'non-manifold edges',
  nonManifoldVertices: 'non-manifold vertices',
  inconsistentEdges: 'edges where normals disagree',
  degenerateTriangles: 'triangles without area',
  duplicateTriangles: 'repeated triangles',
  intersections: 'pairs of triangles that intersect',
};

export function define(command: Command): void {
  addExamples(command, [['tetsmith info part.stl', 'what is in the file, and what is wrong with it']]);
  command
    .argument('<FILE>', 'a surface, a drawing, an image, or a mesh, whose boundary is then examined')
    .option('--quick', 'leave out the search for intersections, which takes the longest')
    .option('--json', 'print everything as JSON');
  const readOptions = addFlags(command, READ_FLAGS);
  addThreadsFlag(command);

  command.action(async (file: string, { quick, json }: { quick?: boolean; json?: boolean }) => {
    const model = await readModelOrImage(file, { ...(await readOptions()), keepCells: true });
    if (isImage(model)) return (await import('../image-info.js')).printImageInfo(file, model, json);
    const { drawing, planar } = model;
    if (drawing) return (await import('../drawing-files.js')).describeDrawing(file, model.format, drawing, json);
    const { positions, triangles, parts, tags, unit, space } = {
      ...surfaceOf(model),
      ...(planar && splitQuadrilaterals(planar)),
    };
    const regions = (model.volume ?? planar)?.regions;
    const flat = planar && { order: orderOf(planar), ...measureTriangles(planar) };
    const welded = new WeldedSurface(positions, triangles);
    const found = welded.defects();
    const { components, ...defects } = { ...found, intersections: quick ? undefined : welded.intersections() };
    const box = boundingBox(positions, triangles.length > 0 ? triangles : undefined);
    const { area, volume } = roughMeasures(positions, triangles);
    const closed = triangles.length > 0 && isClosed(found);
    const info = {
      file,
      format: model.format,
      vertices: (model.volume ?? model.surface).positions.length / 3,
      triangles: model.surface.triangles.length / 3,
      tetrahedra: (model.volume?.tetrahedra.length ?? 0) / 4,
      ...(model.volume && countsOf(model.volume)),
      ...(planar && triangleCountsOf(planar)),
      components,
      bounds: positions.length > 0 ? ([[...box.subarray(0, 3)], [...box.subarray(3)]] as Point[]) : undefined,
      diagonal: positions.length > 0 ? boxDiagonal(box) : 0,
      unit,
      space,
      area: flat?.area ?? area,
      order: flat?.order,
      quality: flat?.quality,
      // The signed sum means something only for a surface that is closed, faces one way and does not cross itself.
      volume: closed && defects.inconsistentEdges === 0 && defects.intersections === 0 ? volume : undefined,
      parts: parts?.names,
      tags: tags?.names,
      regions: regions?.names,
      closed,
      defects,
    };
    if (json) return printJson(info);

    const faults = (Object.keys(DEFECTS) as (keyof typeof DEFECTS)[]).filter(
      (key) => defects[key] && !(planar && (key === 'openEdges' || key === 'rims')),
    );
    const rows: [string, string | undefined][] = [
      ['format', info.format],
      ['vertices', whole(info.vertices)],
      ['triangles', whole(info.triangles)],
      ['tetrahedra', model.volume && whole(info.tetrahedra)],
      ...(['quadrilaterals', 'prisms', 'pyramids', 'hexahedra'] as const).map((kind): [string, string | undefined] => [
        kind,
        info[kind] === undefined ? undefined : whole(info[kind]),
      ]),
      ['components', whole(components)],
      ['bounds', info.bounds?.map(place).join(' to ')],
      ['diagonal', `${figure(info.diagonal, 6)} ${unit ?? ''}`],
      ['space', space],
      ['area', figure(info.area, 6)],
      ['order', flat && String(flat.order)],
      ['angles', flat && anglesText(flat.quality.angle)],
      ['volume', info.volume === undefined ? undefined : figure(info.volume, 6)],
      ['parts', listed(parts)],
      ['tags', listed(tags)],
      ['regions', listed(regions)],
      ...faults.map((key, i): [string, string] => [
        i === 0 ? 'defects' : '',
        `${DEFECTS[key]}: ${whole(defects[key]!)}`,
      ]),
      ['defects', faults.length === 0 ? 'none found' : undefined],
    ];
    printLines(columns(rows.filter((row): row is [string, string] => row[1] !== undefined)));
  });
}

function listed(labels: Labels | undefined): string | undefined {
  if (!labels?.names.length) return undefined;
  const more = labels.names.length - NAMES_SHOWN;
  return labels.names.slice(0, NAMES_SHOWN).join(', ') + (more > 0 ? ` and ${whole(more)} more` : '');
}

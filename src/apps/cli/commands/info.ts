import type { Command } from 'commander';
import { boundingBox, boxDiagonal } from '../../../../kernel/vectors.js';
import { columns, counted, figure, place, whole } from '../../../base/figures.js';
import { surfaceOf } from '../../../formats/read.js';
import { isImage } from '../../../formats/read-any.js';
import { roughMeasures } from '../../../pipeline/intake.js';
import { type Defects, WeldedSurface, isClosed } from '../../../measure/defects.js';
import type { Point } from '../../../base/types.js';
import { orderOf } from '../../../base/drawing.js';
import { measureTriangles } from '../../../measure/triangle-quality.js';
import { anglesText, listed } from '../summary.js';
import { splitQuadrilaterals } from '../../../mesh/split-cells.js';
import { countsOf, triangleCountsOf } from '../conversion.js';
import { READ_FLAGS, addExamples, addFlags, addThreadsFlag } from '../flags.js';
import { naming, readModelOrImage } from '../inputs.js';
import { TetsmithError } from '../../../base/errors.js';
import type { ThinWall } from '../../../operations/repair/thin-walls.js';
import { LENGTH } from '../../../options/values.js';
import { readLength } from '../values.js';
import { printJson, printLines } from '../print.js';

const WALLS_SHOWN = 20;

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
    .option('--min-wall <length>', 'list the places where the solid is thinner than this')
    .option('--json', 'print everything as JSON');
  const readOptions = addFlags(command, READ_FLAGS);
  addThreadsFlag(command);

  command.action(
    async (file: string, { quick, json, minWall }: { quick?: boolean; json?: boolean; minWall?: string }) => {
      const least = minWall === undefined ? undefined : readLength(minWall, '--min-wall');
      LENGTH.check('--min-wall', least);
      const model = await readModelOrImage(file, { ...(await readOptions()), keepCells: true });
      if (least !== undefined && (isImage(model) || model.drawing || model.planar))
        throw new TetsmithError(
          'bad-option',
          `--min-wall applies only to a surface or a volume mesh, which ${file} is not`,
        );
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
      const thinWalls =
        least === undefined
          ? undefined
          : await naming([file], async () =>
              (await import('../../../operations/repair/thin-walls.js')).findThinWalls({ positions, triangles }, least),
            );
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
        thinWalls,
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
        ...(['quadrilaterals', 'prisms', 'pyramids', 'hexahedra'] as const).map(
          (kind): [string, string | undefined] => [kind, info[kind] === undefined ? undefined : whole(info[kind])],
        ),
        ['components', whole(components)],
        ['bounds', info.bounds?.map(place).join(' to ')],
        ['diagonal', `${figure(info.diagonal, 6)} ${unit ?? ''}`],
        ['space', space],
        ['area', figure(info.area, 6)],
        ['order', flat && String(flat.order)],
        ['angles', flat && anglesText(flat.quality.angle)],
        ['volume', info.volume === undefined ? undefined : figure(info.volume, 6)],
        ['parts', parts?.names.length ? listed(parts.names) : undefined],
        ['tags', tags?.names.length ? listed(tags.names) : undefined],
        ['regions', regions?.names.length ? listed(regions.names) : undefined],
        ...faults.map((key, i): [string, string] => [
          i === 0 ? 'defects' : '',
          `${DEFECTS[key]}: ${whole(defects[key]!)}`,
        ]),
        ['defects', faults.length === 0 ? 'none found' : undefined],
        ...(thinWalls ? thinWallRows(thinWalls, minWall!) : []),
      ];
      printLines(columns(rows.filter((row): row is [string, string] => row[1] !== undefined)));
    },
  );
}

function thinWallRows(walls: ThinWall[], least: string): [string, string][] {
  const lines = walls
    .slice(0, WALLS_SHOWN)
    .map(({ thickness, at, area }) => `${figure(thickness, 3)} at ${place(at)}, over an area of ${figure(area, 3)}`);
  if (walls.length > WALLS_SHOWN) lines.push(`and ${whole(walls.length - WALLS_SHOWN)} more, which --json lists`);
  const count = walls.length > 0 ? counted(walls.length, 'place') : 'none';
  return [['thin walls', `${count} thinner than ${least}`], ...lines.map((line): [string, string] => ['', line])];
}

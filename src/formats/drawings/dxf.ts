// The curves in the model space of a DXF file, with its blocks put in place and its layers for tags.
import type { Curve, Drawing, Shape } from '../../base/drawing.js';
import { type Source, quoted } from '../source.js';
import { type Affine, IDENTITY, compose, isFinitePath, rotation, scaling, transformed, translation } from './curves.js';
import { type Entity, curvesOf, normalOf, objectFrame, pointOf } from './dxf-entities.js';
import { type DxfRecord, readSections } from './dxf-records.js';
import { LeftOut, checkExpansion } from './limits.js';

const UNITS: Record<number, string> = {
  1: 'inch',
  2: 'foot',
  4: 'millimeter',
  5: 'centimeter',
  6: 'meter',
  13: 'micron',
};
const FROZEN = 1;
/** What is on this layer in a block takes the layer of the block's insertion. */
const INHERITING_LAYER = '0';

interface Block {
  base: [number, number];
  entities: Entity[];
}

export function readDxf(bytes: Uint8Array, source: Source): Drawing {
  const sections = readSections(bytes, source);
  const blocks = blocksOf(sections.get('BLOCKS') ?? []);
  const model: Block = { base: [0, 0], entities: entitiesOf(sections.get('ENTITIES')!.slice(1)) };
  const blockOf = ({ record }: Entity): Block | undefined =>
    record.type === 'INSERT' ? blocks.get(record.text(2)?.toUpperCase()) : undefined;
  const gridOf = ({ record }: Entity): number[] => [70, 71].map((code) => Math.max(1, record.number(code, 1)));
  checkExpansion(
    model,
    source,
    'blocks',
    ({ entities }) =>
      entities.reduce((sum, { record, vertices }) => sum + 1 + vertices.length + record.codes.length / 16, 1),
    ({ entities }) =>
      entities.filter(blockOf).map((entity) => [blockOf(entity)!, gridOf(entity)[0] * gridOf(entity)[1]]),
  );
  const layers = new Map(
    (sections.get('TABLES') ?? [])
      .filter(({ type }) => type === 'LAYER')
      .map((layer) => [layer.text(2)?.toUpperCase(), layer]),
  );

  const shapes: Shape[] = [];
  const leftOut = new LeftOut();
  const paths = new Map<Entity, Curve[] | undefined>();
  const draw = (entity: Entity, map: Affine, above: string): void => {
    const { record } = entity;
    const own = record.text(8) ?? INHERITING_LAYER;
    const name = own === INHERITING_LAYER ? above : own;
    const layer = layers.get(name.toUpperCase());
    const isOff = record.type !== 'INSERT' && (layer?.number(62, 1) ?? 1) < 0;
    if (record.number(67, 0) === 1) return leftOut.add('in paper space');
    if (record.number(60, 0) === 1 || isOff || (layer?.number(70, 0) ?? 0) & FROZEN || /^defpoints$/i.test(name))
      return leftOut.add('hidden');
    if (record.type === 'INSERT') return insert(entity, map, name);
    if (!paths.has(entity)) paths.set(entity, curvesOf(entity));
    const path = paths.get(entity);
    if (!path) return leftOut.add(record.type.replace(/\W/g, '?').slice(0, 30));
    const isTilted =
      record.type === 'LINE'
        ? Math.abs(record.number(30, 0) - record.number(31, 0)) > 1e-6
        : Math.abs(normalOf(record)[2]) < 1 - 1e-9;
    if (isTilted) source.warn('has curves that are not level, which were projected along z');
    const placed = transformed([path], map);
    if (!isFinitePath(placed[0])) record.fail('has coordinates beyond the range of doubles');
    if (path.length > 0) shapes.push({ paths: placed, tag: layer?.text(2) ?? name });
  };
  const insert = (entity: Entity, map: Affine, layer: string): void => {
    const { record } = entity;
    const block = blockOf(entity);
    if (!block) return source.warn(`inserts the block ${quoted(record.text(2) ?? '')}, which is not in the file`);
    const placed = compose(
      map,
      objectFrame(record),
      translation(...pointOf(record, 10, 0)),
      rotation(record.number(50, 0)),
    );
    const sized = compose(
      scaling(record.number(41, 1), record.number(42, 1)),
      translation(-block.base[0], -block.base[1]),
    );
    const [columns, rows] = gridOf(entity);
    for (let copy = 0; copy < columns * rows; copy++) {
      const step = translation(
        (copy % columns) * record.number(44, 0),
        Math.floor(copy / columns) * record.number(45, 0),
      );
      for (const part of block.entities) draw(part, compose(placed, step, sized), layer);
    }
  };
  for (const entity of model.entities) draw(entity, IDENTITY, INHERITING_LAYER);
  leftOut.warn(source, 'only the visible lines, arcs, ellipses, polylines and splines of the model are read');
  return { shapes, unit: UNITS[sections.get('HEADER')?.[0].variable('$INSUNITS') ?? 0] };
}

function entitiesOf(records: DxfRecord[]): Entity[] {
  const entities: Entity[] = [];
  for (const record of records)
    if (record.type === 'VERTEX') entities.at(-1)?.vertices.push(record);
    else if (record.type !== 'SEQEND') entities.push({ record, vertices: [] });
  return entities;
}

/** By name in upper case. A block that only refers to another file is not one of them. */
function blocksOf(records: DxfRecord[]): Map<string | undefined, Block> {
  const EXTERNAL = 4;
  const blocks = new Map<string | undefined, Block>();
  let start = 0;
  records.forEach(({ type }, i) => {
    if (type === 'BLOCK') start = i;
    if (type !== 'ENDBLK' || records[start].number(70, 0) & EXTERNAL) return;
    const block = { base: pointOf(records[start], 10, 0), entities: entitiesOf(records.slice(start + 1, i)) };
    blocks.set(records[start].text(2)?.toUpperCase(), block);
  });
  return blocks;
}

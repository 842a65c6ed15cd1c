// The workbench for a drawing, or a mesh of the plane. It shares the panel with that for solids.
import { boundingBox, boxDiagonal } from '../../../../kernel/vectors.js';
import { orderOf } from '../../../base/drawing.js';
import { counted, figure, place, whole } from '../../../base/figures.js';
import { meanOf } from '../../../base/points.js';
import type { Flat } from '../../../formats/page-contents.js';
import { PathData, cornersOfCell } from '../../../formats/path-data.js';
import { measureTriangles } from '../../../measure/triangle-quality.js';
import { resolveSettings } from '../../../options/settings.js';
import { COLOURS, type Colour, angleColour, labelColour } from './colours.js';
import { byId, input, listFacts } from './dom.js';
import { offerDownloads } from './downloads.js';
import { FlatView } from './flat-view.js';
import { nextWorst } from './inspect-mesh.js';
import { degrees, describeChoice, describeLimit, drawHistogram, listLabels, listWarnings } from './panel.js';
import { convertLengths, showLengths } from './settings.js';

/** A chosen element is seen amid this many times its own size. */
const SURROUNDINGS = 8;
const CELLS_A_PATH = 200;

export class FlatBench {
  name: string = '';
  flat: Flat | undefined;
  private readonly view: FlatView = new FlatView(byId('flat'));
  /** The positions about the middle of their box, since a canvas has only single precision, and the size of that. */
  private centred: Float64Array = new Float64Array(0);
  private size: [number, number] = [1, 1];
  private cells: string[] = [];
  private edges: string[] = [];
  private angles: Float32Array = new Float32Array(0);
  private worst: { element: number; rank: number } = { element: -1, rank: 0 };

  constructor() {
    const on = (id: string, type: string, act: (event: Event) => void): void =>
      byId(id).addEventListener(type, (event) => this.flat && act(event));
    on('mesh', 'input', () => this.restyle());
    on('settings', 'input', () => convertLengths(Math.hypot(...this.size)));
    on('worst', 'click', () => this.goToNextWorst());
    on('flat', 'dblclick', () => this.showWhole());
    on('flat', 'keydown', (event) => {
      const key = (event as KeyboardEvent).key.toLowerCase();
      if (key === 'f') this.showWhole();
      if (key === 'w') this.goToNextWorst();
    });
  }

  close(): void {
    this.flat = undefined;
    this.view.canvas.hidden = true;
    document.body.classList.remove('flat');
  }

  /** `flat` has its mesh. Another mesh of the same drawing is shown from the same place. */
  open(name: string, flat: Flat, isNew: boolean): void {
    const mesh = flat.mesh!;
    const box = boundingBox(mesh.positions);
    this.flat = flat;
    this.size = [box[3] - box[0], box[4] - box[1]];
    this.centred = mesh.positions.map((x, i) => x - (box[i % 3] + box[3 + (i % 3)]) / 2);
    const paths = new PathData({ ...mesh, positions: this.centred });
    this.cells = Array.from(mesh.regions.ids, (_, cell) => paths.cell(cell));
    this.edges = Array.from(mesh.tags.ids, (_, edge) => paths.edge(edge));
    this.angles = Float32Array.from(mesh.regions.ids, (_, cell) =>
      smallestAngle(mesh.positions, cornersOfCell(mesh, cell)),
    );

    byId('name').textContent = this.name = name;
    document.title = `${name} · tetsmith`;
    document.body.classList.add('flat');
    for (const id of ['welcome', 'canvas', 'tools', 'shown', 'surface', 'overlay-row', 'level-row'])
      byId(id).hidden = true;
    for (const id of ['panel', 'mesh', 'flat']) byId(id).hidden = false;
    byId('make').hidden = !flat.drawing;
    input('inside').disabled = false;
    input('limit').value = input('limit').max;
    const { area, quality } = measureTriangles(mesh);
    byId('mesh-title').textContent = counted(this.cells.length, mesh.quadrilaterals ? 'cell' : 'triangle');
    listFacts('mesh-facts', [
      ['Vertices', whole(mesh.positions.length / 3)],
      ['Order', String(orderOf(mesh))],
      ['Size', `${this.size.map((side) => figure(side, 3)).join(' × ')} ${mesh.unit ?? ''}`],
      ['Area', figure(area)],
      ['Angles', `${degrees(quality.angle.min)} to ${degrees(quality.angle.max)}`],
    ]);
    drawHistogram(this.angles);
    listWarnings([...(flat.drawing?.report?.warnings ?? []), ...(mesh.report?.warnings ?? [])]);
    if (isNew)
      showLengths(resolveSettings({}, { scale: 1, diagonal: boxDiagonal(box), resolution: 0 }), boxDiagonal(box));
    offerDownloads({ name, flat });
    this.choose(-1, 0, '');
    if (isNew) this.showWhole();
  }

  private showWhole(): void {
    this.view.fit(0, 0, ...this.size);
    this.choose(-1, 0, '');
  }

  private choose(element: number, rank: number, description: string): void {
    this.worst = { element, rank };
    describeChoice(rank, description);
    this.restyle();
  }

  private goToNextWorst(): void {
    const { angles, centred } = this;
    const mesh = this.flat!.mesh!;
    const rank = (this.worst.rank % angles.length) + 1;
    const element = nextWorst(angles, rank === 1 ? -1 : this.worst.element);
    const corners = Uint32Array.from(cornersOfCell(mesh, element));
    const [x, y] = meanOf(centred, corners);
    const reach = SURROUNDINGS * boxDiagonal(boundingBox(centred, corners));
    this.view.fit(x, -y, reach, reach);
    const where = place(meanOf(mesh.positions, corners).slice(0, 2));
    this.choose(
      element,
      rank,
      `No. ${whole(rank)} of ${counted(angles.length, 'element')}: ${degrees(angles[element])} at ${where}`,
    );
  }

  private restyle(): void {
    const { regions, tags } = this.flat!.mesh!;
    const colouring = input('colouring').value as 'quality' | 'region' | 'tag';
    listLabels({ quality: undefined, region: regions, tag: tags }[colouring]);
    const colourOf = (cell: number): Colour | undefined => {
      if (cell === this.worst.element) return COLOURS.chosen;
      if (this.angles[cell] > input('limit').valueAsNumber) return undefined;
      return { quality: angleColour(this.angles[cell]), region: labelColour(regions.ids[cell]), tag: COLOURS.untagged }[
        colouring
      ];
    };
    const fills = byColour(this.cells, colourOf).map(([fill, path]) => ({ path, fill }));
    const lines = byColour(this.edges, (edge) => (colouring === 'tag' ? labelColour(tags.ids[edge]) : COLOURS.outline));
    describeLimit(this.angles);
    this.view.show([...fills, ...lines.map(([stroke, path]) => ({ path, stroke }))]);
  }
}

/** Short paths, since the time to fill one grows faster than its length. */
function byColour(outlines: string[], colourOf: (item: number) => Colour | undefined): [Colour, Path2D][] {
  const groups = new Map<Colour, string[]>();
  outlines.forEach((outline, item) => {
    const colour = colourOf(item);
    if (colour && !groups.get(colour)?.push(outline)) groups.set(colour, [outline]);
  });
  return [...groups].flatMap(([colour, own]) =>
    Array.from({ length: Math.ceil(own.length / CELLS_A_PATH) }, (_, i): [Colour, Path2D] => [
      colour,
      new Path2D(own.slice(i * CELLS_A_PATH, (i + 1) * CELLS_A_PATH).join('')),
    ]),
  );
}

/** In degrees, and at most the 60 of the best triangle. */
function smallestAngle(positions: Float64Array, corners: number[]): number {
  const angles = corners.map((vertex, k) => {
    const [[ux, uy], [vx, vy]] = [corners[(k + 1) % corners.length], corners.at(k - 1)!].map((other) =>
      [0, 1].map((axis) => positions[3 * other + axis] - positions[3 * vertex + axis]),
    );
    return (Math.atan2(Math.abs(ux * vy - uy * vx), ux * vx + uy * vy) * 180) / Math.PI;
  });
  return Math.min(60, ...angles);
}

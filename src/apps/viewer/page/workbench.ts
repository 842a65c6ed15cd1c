import { counted, place, whole } from '../../../base/figures.js';
import { meanOf } from '../../../base/points.js';
import { Cells } from '../../../mesh/cells.js';
import type { Point, VolumeMesh } from '../../../base/types.js';
import type { RepairOptions } from '../../../options/repair-options.js';
import { COLOURS } from './colours.js';
import { commandLine } from './command-line.js';
import { CutTool } from './cut-tool.js';
import { byId, chosen, input, radio } from './dom.js';
import { meshExtension, offerDownloads } from './downloads.js';
import { type InspectedMesh, nextWorst } from './inspect-mesh.js';
import type { InspectedSurface } from './inspect-surface.js';
import { call, onProgress, runJob, showProblem } from './jobs.js';
import { Marks } from './marks.js';
import { type Look, MeshLayer } from './mesh-layer.js';
import {
  degrees,
  describeChoice,
  describeLimit,
  describeMesh,
  describeSurface,
  listLabels,
  listWarnings,
} from './panel.js';
import { Placement } from './placement.js';
import { convertLengths, readSettings, showLengths, toleranceIn } from './settings.js';
import { Stage } from './stage.js';
import { SurfaceLayer } from './surface-layer.js';
import { Tagger, copyText } from './tagger.js';
import type { Models, Opened } from './tasks.js';

/** Files of these kinds mostly come from programs in which y is up. */
const Y_UP = /\.(obj|off|ply|gltf|glb)(\.gz)?$/i;
/** A chosen element is seen amid this many times its own reach. */
const SURROUNDINGS = 5;
const KEY_DEPTH = 2;
/** As shares of the diagonal: the arms of the cross at a warning's place, and how much is seen around it. */
const CROSS = 0.02;
const AROUND_WARNING = 0.12;

/** Holds the open file's models, and keeps the view and the panel in step with the controls. */
export class Workbench {
  name: string = '';
  models: Models = {};
  private placement!: Placement;
  /** That of the input, which lengths are shares of. A result can be larger. */
  private diagonal: number = 1;
  /** The element that was last gone to, and its place among the worst. */
  private worst: { element: number; rank: number } = { element: -1, rank: 0 };
  private readonly stage: Stage = new Stage(byId('canvas'));
  private readonly cutTool: CutTool = new CutTool(this.stage, () => this.redraw());
  private readonly surfaceLayer: SurfaceLayer = new SurfaceLayer();
  private readonly meshLayer: MeshLayer = new MeshLayer();
  private readonly warningMarks: Marks = new Marks(COLOURS.warning);
  private readonly tagger: Tagger = new Tagger((areTagsNew) => (areTagsNew ? this.retag() : this.redraw()));
  /** The mesh as it was made or opened, and the tags that it was made with. Later ones are put on a copy. */
  private made: { mesh: VolumeMesh; rules: string[] } | undefined;

  constructor() {
    const on = (id: string, type: string, act: () => void): void =>
      byId(id).addEventListener(type, () => this.name && act());
    this.stage.model.add(this.surfaceLayer, this.meshLayer, this.tagger, this.warningMarks);
    this.stage.onClick((event) => this.pickPatch(event));
    on('copy-command', 'click', () => copyText(byId('command')));
    on('save', 'change', () => this.showCommand());
    on('shown', 'input', () => this.show(chosen('shown') as keyof Models));
    on('mesh', 'input', () => this.restyle());
    on('settings', 'input', () => this.followSettings());
    on('worst', 'click', () => this.goToNextWorst());
    on('fit', 'click', () => this.showWhole());
    on('up', 'click', () => this.turnUp(this.stage.up === 'z' ? 'y' : 'z'));
    const keys: Record<string, () => void> = {
      '[': () => this.cutTool.moveBy(-KEY_DEPTH),
      ']': () => this.cutTool.moveBy(KEY_DEPTH),
      f: () => this.showWhole(),
      w: () => this.goToNextWorst(),
    };
    byId('canvas').addEventListener('keydown', (event) => event.metaKey || keys[event.key.toLowerCase()]?.());
  }

  open({ name, models }: Opened): void {
    const all = [models.input?.surface, models.repaired?.surface, models.mesh?.mesh].filter((model) => !!model);
    this.placement = new Placement(...all);
    this.diagonal = new Placement(all[0]).diagonal;
    byId('name').textContent = this.name = name;
    document.title = `${name} · tetsmith`;
    byId('welcome').hidden = true;
    byId('panel').hidden = byId('tools').hidden = false;
    if (!this.stage.start())
      showProblem('This browser cannot draw in 3D, since WebGL 2 is off or missing. Meshing and downloads still work.');
    this.turnUp(Y_UP.test(name) ? 'y' : 'z');
    showLengths(all.at(-1)!.report ?? {}, this.diagonal);
    const image = models.input?.surface.image;
    byId('level-row').hidden = !image;
    input('level').value = String(image?.iso ?? '');
    for (const id of ['inside', 'thickness', 'regions']) input(id).disabled = !!image;
    this.cutTool.reset(false);
    this.models = {};
    this.made = undefined;
    this.tagger.reset();
    this.add(models);
  }

  /** Leaves the panel to a flat mesh. */
  close(): void {
    this.name = '';
    this.models = {};
  }

  makeMesh(): void {
    const { rules } = this.tagger;
    void runJob('Meshing', async () =>
      this.add(await call('mesh', this.models.input!.surface, { ...readSettings(), tag: rules, onProgress }), rules),
    );
  }

  repair(): void {
    void runJob('Repairing', async () => {
      const { epsilon, inside, thickness } = readSettings() as RepairOptions;
      this.add(await call('repair', this.models.input!.surface, { epsilon, inside, thickness, onProgress }));
    });
  }

  private pickPatch(event: MouseEvent): void {
    const model = this.mesh?.mesh ?? (chosen('shown') === 'input' ? this.surface!.surface : undefined);
    if (!model) return;
    const { normal, offset } = this.cutTool.cut(this.placement);
    const hits = this.stage.facesUnder(event, (this.mesh ? this.meshLayer : this.surfaceLayer).facets);
    // A mesh is cut along whole elements, and a surface only as it is drawn.
    const hit = hits.find(({ point }) => this.mesh || point.reduce((sum, x, k) => sum + x * normal[k], 0) <= offset);
    if (!hit || (this.mesh && !this.meshLayer.isOnBoundary(hit.face))) return this.tagger.pick(undefined);
    // A click must not cancel the work that is going on.
    if (byId('busy').hidden)
      void runJob('Finding the patch', async () =>
        this.tagger.pick(await call('findPatch', model, this.placement.unplace(hit.point))),
      );
  }

  /** Gives the mesh the tags that are now listed. One that it was made with goes only by meshing again. */
  private retag(): void {
    const { made, tagger } = this;
    this.showCommand();
    if (!made) return;
    if (!made.rules.every((rule) => tagger.rules.includes(rule))) return this.makeMesh();
    void runJob('Naming', async () => {
      Object.assign(
        this.models,
        await call(
          'tag',
          made.mesh,
          tagger.rules.filter((rule) => !made.rules.includes(rule)),
        ),
      );
      input('colouring').value = 'tag';
      this.show(chosen('shown') as keyof Models);
    });
  }

  private followSettings(): void {
    convertLengths(this.diagonal);
    this.showCommand();
    if (!this.surface) return;
    describeSurface(this.surface, toleranceIn(this.diagonal));
    this.redraw();
  }

  private showCommand(): void {
    const { input: opened } = this.models;
    try {
      const { iso, below } = opened?.surface.image ?? {};
      const options = { ...(opened && readSettings()), iso, below, tag: this.tagger.rules };
      byId('command').textContent = commandLine(this.name, !opened, meshExtension(), options);
    } catch (error) {
      byId('command').textContent = `# ${(error as Error).message}`;
    }
  }

  /** Puts a cross at the place of each warning. */
  private markWarnings(warnings: { at?: Point }[]): void {
    const ends = warnings.flatMap(({ at }) =>
      at
        ? [0, 1, 2, 3, 4, 5].flatMap((end) =>
            [...this.placement.place(at)].map((x, k) => (k === end >> 1 ? x + (end & 1 ? CROSS : -CROSS) : x)),
          )
        : [],
    );
    this.warningMarks.fill(
      Float32Array.from(ends),
      Array.from({ length: ends.length / 3 }, (_, end) => end),
    );
  }

  private goTo(point: Point): void {
    const placed = [...this.placement.place(point)] as Point;
    if (this.mesh) this.cutTool.uncover(placed, CROSS, this.placement);
    this.stage.fit(placed, AROUND_WARNING);
  }

  /** Shows new results. The first mesh of a file is shown cut open, since its inside is what is new. */
  private add(models: Models, rules: string[] = []): void {
    if (models.mesh) {
      this.made = { mesh: models.mesh.mesh, rules };
      if (rules.length > 0) input('colouring').value = 'tag';
      if (!this.models.mesh) this.cutTool.reset(true);
      input('limit').value = input('limit').max;
      this.choose(-1, 0);
    } else this.cutTool.reset(false);
    Object.assign(this.models, models);
    this.show(models.mesh ? 'mesh' : models.repaired ? 'repaired' : 'input');
  }

  private get mesh(): InspectedMesh | undefined {
    return chosen('shown') === 'mesh' ? this.models.mesh : undefined;
  }

  private get surface(): InspectedSurface | undefined {
    return this.mesh ? undefined : this.models[chosen('shown') as 'input' | 'repaired'];
  }

  private show(shown: keyof Models): void {
    const { models } = this;
    const kinds = (['input', 'mesh', 'repaired'] as const).filter(
      (kind) => !(radio('shown', kind).disabled = !models[kind]),
    );
    radio('shown', shown).checked = true;
    const { mesh, surface } = this;
    byId('shown').hidden = kinds.length < 2;
    byId('make').hidden = byId('overlay-row').hidden = !models.input;
    byId('mesh').hidden = !mesh;
    byId('surface').hidden = !surface;
    if (mesh) describeMesh(mesh);
    if (surface) describeSurface(surface, toleranceIn(this.diagonal));
    const model = mesh?.mesh ?? surface!.surface;
    const warnings = model.report?.warnings ?? [];
    listWarnings(warnings, (point) => this.goTo(point));
    this.markWarnings(warnings);
    byId('tags').hidden = shown === 'repaired';
    this.tagger.visible = shown !== 'repaired';
    this.showCommand();
    offerDownloads({ name: this.name, input: models.input?.surface, [shown]: model });
    this.restyle();
  }

  private look(): Look {
    return {
      colouring: input('colouring').value as Look['colouring'],
      limit: input('limit').valueAsNumber,
      chosen: this.worst.element,
      overlay: input('overlay').checked ? this.models.input?.surface : undefined,
    };
  }

  private restyle(): void {
    if (this.mesh) {
      const { mesh, angles } = this.mesh;
      const { colouring } = this.look();
      listLabels({ quality: undefined, region: mesh.regions, tag: mesh.tags }[colouring]);
      describeLimit(angles);
    }
    this.redraw();
  }

  private redraw(): void {
    this.stage.redraw(() => {
      const cut = this.cutTool.cut(this.placement);
      this.surfaceLayer.show(this.surface, this.placement, cut, toleranceIn(this.diagonal));
      this.tagger.show(this.placement, cut, !this.mesh);
      this.meshLayer.show(this.mesh, this.placement, cut, this.look());
    });
  }

  private showWhole(): void {
    this.choose(-1, 0);
    this.stage.fit();
    this.redraw();
  }

  private turnUp(axis: 'y' | 'z'): void {
    this.stage.up = axis;
    byId('up').textContent = `${axis.toUpperCase()} up`;
  }

  private choose(element: number, rank: number, description: string = ''): void {
    this.worst = { element, rank };
    describeChoice(rank, description);
  }

  private goToNextWorst(): void {
    if (!this.mesh) return;
    const { mesh, angles } = this.mesh;
    const { positions } = mesh;
    const rank = (this.worst.rank % angles.length) + 1;
    const element = nextWorst(angles, rank === 1 ? -1 : this.worst.element);
    const corners = new Cells(mesh).cornersOf(element);
    const centre = meanOf(positions, corners);
    const ranking = `No. ${whole(rank)} of ${counted(angles.length, 'element')}`;
    this.choose(element, rank, `${ranking}: ${degrees(angles[element])} at ${place(centre)}`);

    const distances = Array.from(corners, (vertex) =>
      Math.hypot(...centre.map((x, k) => positions[3 * vertex + k] - x)),
    );
    const reach = Math.max(1e-4, Math.max(...distances) / this.placement.diagonal);
    const placed = [...this.placement.place(centre)] as Point;
    this.cutTool.uncover(placed, reach / 100, this.placement);
    this.stage.fit(placed, Math.min(0.5, SURROUNDINGS * reach));
  }
}

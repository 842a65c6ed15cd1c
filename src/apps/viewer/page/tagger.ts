import { Group } from 'three';
import { figure } from '../../../base/figures.js';
import { COLOURS, type Colour, labelColour } from './colours.js';
import { quoted } from './command-line.js';
import { byId, create, input, swatch } from './dom.js';
import { Facets } from './facets.js';
import type { FoundPatch } from './find-patch.js';
import type { Placement } from './placement.js';
import type { Cut } from './section.js';

type NamedPatch = FoundPatch & { name: string };

const ruleOf = ({ name, selector }: NamedPatch): string => `${name}=${selector}`;

/** The patches that the user has named, and the one that was just clicked: in the panel, and painted on the model. */
export class Tagger extends Group {
  private readonly paint: Facets = new Facets();
  private named: NamedPatch[] = [];
  private picked: FoundPatch | undefined;
  private painted: string | undefined;

  /** `onChange` is told whether the tags have changed, or only the patch that is picked. */
  constructor(private readonly onChange: (areTagsNew: boolean) => void) {
    super();
    this.paint.material.polygonOffset = false;
    this.add(this.paint);
    byId('naming').addEventListener('submit', (event) => {
      event.preventDefault();
      const patch = { ...this.picked!, name: input('tag-name').value.trim() };
      this.update([...this.named.filter(({ selector }) => selector !== patch.selector), patch]);
    });
  }

  /** The values of the option `tag`. */
  get rules(): string[] {
    return this.named.map(ruleOf);
  }

  reset(): void {
    this.named = [];
    this.list();
    this.pick(undefined);
  }

  pick(patch: FoundPatch | undefined): void {
    this.picked = patch;
    this.painted = undefined;
    byId('naming').hidden = !patch;
    byId('tag-hint').textContent = patch
      ? `A patch of area ${figure(patch.area)}.`
      : 'Click a patch of the model to name it.';
    input('tag-name').value = '';
    if (patch) input('tag-name').focus();
    this.onChange(false);
  }

  /** A mesh shows the named patches by its own tags, so on one only the picked patch is painted. */
  show(placement: Placement, cut: Cut, showsNamed: boolean): void {
    this.paint.clip(cut);
    if (this.painted === String(showsNamed)) return;
    this.painted = String(showsNamed);
    byId('tag-list').classList.toggle('unpainted', !showsNamed);
    const patches = [...(showsNamed ? this.named : []), ...(this.picked ? [this.picked] : [])];
    const colours = patches.flatMap((patch) =>
      new Array<Colour>(patch.corners.length / 9).fill(
        patch === this.picked ? COLOURS.chosen : this.colourOf(patch as NamedPatch),
      ),
    );
    const positions = placement.place(patches.flatMap(({ corners }) => [...corners]));
    this.paint.fill(
      positions,
      colours.length,
      (face, k) => 3 * face + k,
      (face) => colours[face],
    );
  }

  /** The first colours for labels are too like the marks of defects. */
  private colourOf({ name }: NamedPatch): Colour {
    return labelColour(4 + [...new Set(this.named.map((patch) => patch.name))].indexOf(name));
  }

  private update(named: NamedPatch[]): void {
    this.named = named;
    this.list();
    this.pick(undefined);
    this.onChange(true);
  }

  private list(): void {
    const items = this.named.map((patch) => {
      const flag = `--tag ${quoted(ruleOf(patch))}`;
      const [copy, remove] = ['Copy', '✕'].map((text) => Object.assign(create('button', text), { type: 'button' }));
      copy.onclick = () => copyText(item.querySelector('code')!);
      remove.ariaLabel = `Remove ${patch.name}`;
      remove.onclick = () => this.update(this.named.filter((other) => other !== patch));
      const item = create('li', swatch(this.colourOf(patch)), create('code', flag), copy, remove);
      return item;
    });
    byId('tag-list').replaceChildren(...items);
  }
}

/** The text is selected too, for a browser that keeps the clipboard from the page. */
export function copyText(element: HTMLElement): void {
  getSelection()?.selectAllChildren(element);
  navigator.clipboard?.writeText(element.textContent!).catch(() => undefined);
}

import type { Point } from '../../../base/types.js';
import { byId, chosen, input, radio } from './dom.js';
import type { Placement } from './placement.js';
import type { Cut } from './section.js';
import type { Stage } from './stage.js';

const NO_CUT: Cut = { normal: [0, 0, 0], offset: 1 };
/** The slider goes a little past the box, so that its ends show everything and nothing. */
const OVERSHOOT = 1.005;

/** The controls of the cutting plane. The slider runs from 0, where nothing is cut away, to 100. */
export class CutTool {
  private normal: Point = [0, 0, 1];
  private readonly depth: HTMLInputElement = input('depth');

  constructor(
    private readonly stage: Stage,
    private readonly onChange: () => void,
  ) {
    byId('axis').addEventListener('input', () => this.choose(chosen('axis')));
    // Pressing it again after turning the model aims the plane anew.
    radio('axis', 'view').addEventListener('click', () => this.choose('view'));
    this.depth.addEventListener('input', () => this.moveBy(0));
    byId('flip').addEventListener('click', () => {
      this.moveBy(100 - 2 * this.depth.valueAsNumber);
      this.normal = this.normal.map((x) => -x) as Point;
    });
  }

  cut(placement: Placement): Cut {
    if (chosen('axis') === 'none') return NO_CUT;
    const { normal } = this;
    return { normal, offset: OVERSHOOT * placement.reach(normal) * (1 - this.depth.valueAsNumber / 50) };
  }

  /** Cuts half way along the axis that points most nearly at the eye, or not at all. */
  reset(isOn: boolean): void {
    this.depth.valueAsNumber = 50;
    this.choose(isOn ? this.nearestAxis() : 'none');
  }

  moveBy(step: number): void {
    if (chosen('axis') === 'none') this.choose(this.nearestAxis());
    this.depth.valueAsNumber += step;
    this.onChange();
  }

  /** Cuts away all that is more than `margin` in front of a placed point. */
  uncover(point: Point, margin: number, placement: Placement): void {
    this.choose('view');
    const offset = margin + this.normal.reduce((sum, x, k) => sum + x * point[k], 0);
    this.depth.valueAsNumber = 50 * (1 - offset / (OVERSHOOT * placement.reach(this.normal)));
  }

  /** The side that faces the eye is the one to go. */
  private choose(axis: string): void {
    radio('axis', axis).checked = true;
    const eye = this.stage.towardEye;
    this.normal = axis === 'view' ? eye : (eye.map((x, k) => ('xyz'[k] === axis ? Math.sign(x) || 1 : 0)) as Point);
    this.onChange();
  }

  private nearestAxis(): string {
    const lengths = this.stage.towardEye.map(Math.abs);
    return 'xyz'[lengths.indexOf(Math.max(...lengths))];
  }
}

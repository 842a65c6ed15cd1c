import { Color, Group } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { Colour } from './colours.js';

/** Bold edges that also show, more faintly, through whatever hides them. */
export class Marks extends Group {
  private readonly lines: LineSegments2[];

  constructor(colour: Colour) {
    super();
    const color = new Color(`rgb(${colour})`);
    this.lines = [
      new LineMaterial({ color, linewidth: 3 }),
      new LineMaterial({ color, linewidth: 1.5, depthTest: false, transparent: true, opacity: 0.45 }),
    ].map((material) => new LineSegments2(undefined, material));
    this.add(...this.lines);
    this.fill(new Float32Array(), []);
  }

  /** `edges` has two vertices for each edge. */
  fill(positions: Float32Array, edges: ArrayLike<number>): void {
    const ends = new Float32Array(3 * edges.length).map((_, i) => positions[3 * edges[(i / 3) | 0] + (i % 3)]);
    const geometry = new LineSegmentsGeometry().setPositions(ends);
    for (const line of this.lines) {
      line.geometry.dispose();
      line.geometry = geometry;
      line.visible = edges.length > 0;
    }
  }
}

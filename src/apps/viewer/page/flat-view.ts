// A mesh of the plane on a canvas of its own, which can be dragged and zoomed.
import type { Colour } from './colours.js';

const MARGIN = 1.1;
const KEY_ZOOM = 1.25;
const KEY_PIXELS = 40;
const MOVES: Record<string, number[]> = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export interface Layer {
  path: Path2D;
  fill?: Colour;
  /** Without a fill the line is bold. */
  stroke?: Colour;
}

export class FlatView {
  private layers: Layer[] = [];
  /** The point in the middle, and the pixels to a unit. */
  private eye: { x: number; y: number; zoom: number } = { x: 0, y: 0, zoom: 1 };
  private isDue: boolean = false;

  constructor(readonly canvas: HTMLCanvasElement) {
    new ResizeObserver(() => this.redraw()).observe(canvas);
    canvas.style.touchAction = 'none';
    canvas.addEventListener('pointerdown', ({ pointerId }) => canvas.setPointerCapture(pointerId));
    canvas.addEventListener('pointermove', (event) => event.buttons > 0 && this.drag(event.movementX, event.movementY));
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      const [x, y] = [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
      this.drag(-x, -y);
      this.eye.zoom *= Math.exp(-event.deltaY / 500);
      this.drag(x, y);
    });
    canvas.addEventListener('keydown', ({ key }) => {
      this.eye.zoom *= key === '+' || key === '=' ? KEY_ZOOM : key === '-' ? 1 / KEY_ZOOM : 1;
      const [x, y] = MOVES[key] ?? [0, 0];
      this.drag(KEY_PIXELS * x, KEY_PIXELS * y);
    });
  }

  show(layers: Layer[]): void {
    this.layers = layers;
    this.redraw();
  }

  fit(x: number, y: number, width: number, height: number): void {
    this.eye = { x, y, zoom: Math.min(this.canvas.clientWidth / width, this.canvas.clientHeight / height) / MARGIN };
    this.redraw();
  }

  private drag(x: number, y: number): void {
    this.eye.x -= x / this.eye.zoom;
    this.eye.y -= y / this.eye.zoom;
    this.redraw();
  }

  private redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      const { canvas, eye } = this;
      this.isDue = false;
      canvas.width = canvas.clientWidth * devicePixelRatio;
      canvas.height = canvas.clientHeight * devicePixelRatio;
      const context = canvas.getContext('2d');
      if (!context) return;
      const zoom = eye.zoom * devicePixelRatio;
      context.setTransform(zoom, 0, 0, zoom, canvas.width / 2 - zoom * eye.x, canvas.height / 2 - zoom * eye.y);
      context.lineJoin = context.lineCap = 'round';
      for (const { path, fill, stroke = [40, 48, 60] } of this.layers) {
        context.fillStyle = `rgb(${fill})`;
        if (fill) context.fill(path);
        context.strokeStyle = `rgb(${stroke})`;
        context.lineWidth = (fill ? 0.5 : 2) / eye.zoom;
        context.stroke(path);
      }
    });
  }
}

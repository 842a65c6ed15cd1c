import { Group, type Mesh, PerspectiveCamera, Raycaster, Vector2, Vector3, WebGLRenderer } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Point } from '../../../base/types.js';
import { byId } from './dom.js';

const FIELD_OF_VIEW = 30;
/** A placed model's box reaches 0.5 from the origin, but only at its corners, which most models leave empty. */
const WHOLE_RADIUS = 0.48;
const FIRST_VIEW = new Vector3(0.42, 0.42, 1);
/** What one press of a key does: radians, pixels and a factor. */
const KEY_TURN = Math.PI / 24;
const KEY_MOVE = 30;
const KEY_ZOOM = 0.85;
const CLICK_PIXELS = 4;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The camera and the canvas. It draws only when something has changed. Points are in the placed model's frame. */
export class Stage {
  readonly model: Group = new Group();
  private readonly camera: PerspectiveCamera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly controls: OrbitControls;
  private renderer: WebGLRenderer | undefined;
  private isDue: boolean = false;
  private change: (() => void) | undefined;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { zoomToCursor: true, minDistance: 1e-5, maxDistance: 30 });
    this.controls.addEventListener('change', () => this.redraw());
    canvas.addEventListener('keydown', (event) => this.steer(event));
    canvas.addEventListener('webglcontextrestored', () => this.redraw());
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  /** Returns whether this browser can draw at all. */
  start(): boolean {
    this.canvas.hidden = false;
    try {
      this.renderer ??= new WebGLRenderer({ canvas: this.canvas, alpha: true, antialias: true });
    } catch {
      return false;
    }
    this.resize();
    return true;
  }

  /** Draws at the next frame. Of the changes asked for until then only the last is made, so a slider never lags. */
  redraw(change: (() => void) | undefined = this.change): void {
    this.change = change;
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => this.draw());
  }

  get up(): 'y' | 'z' {
    return this.model.rotation.x === 0 ? 'y' : 'z';
  }

  set up(axis: 'y' | 'z') {
    this.model.rotation.x = axis === 'z' ? -Math.PI / 2 : 0;
    this.camera.position.addVectors(this.controls.target, FIRST_VIEW);
    this.fit();
  }

  /** The unit vector toward the eye. */
  get towardEye(): Point {
    const { camera, controls, model } = this;
    return camera.position
      .clone()
      .sub(controls.target)
      .applyQuaternion(model.quaternion.clone().invert())
      .normalize()
      .toArray();
  }

  /** Calls a listener for each click that is not the end of a drag. */
  onClick(listener: (event: MouseEvent) => void): void {
    let [x, y] = [0, 0];
    this.canvas.addEventListener('pointerdown', (event) => ([x, y] = [event.offsetX, event.offsetY]));
    this.canvas.addEventListener(
      'click',
      (event) => Math.hypot(event.offsetX - x, event.offsetY - y) < CLICK_PIXELS && listener(event),
    );
  }

  /** The faces of an object under the pointer, the nearest first. */
  facesUnder({ offsetX, offsetY }: MouseEvent, object: Mesh): { face: number; point: Point }[] {
    const { clientWidth, clientHeight } = this.canvas;
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2((2 * offsetX) / clientWidth - 1, 1 - (2 * offsetY) / clientHeight), this.camera);
    return caster
      .intersectObject(object)
      .map(({ faceIndex, point }) => ({ face: faceIndex!, point: this.model.worldToLocal(point).toArray() }));
  }

  /** Fills the view with a sphere, without turning. */
  fit(centre: Point = [0, 0, 0], radius: number = WHOLE_RADIUS): void {
    const { camera, controls } = this;
    const halfAngle = Math.atan(Math.tan((FIELD_OF_VIEW * Math.PI) / 360) * Math.min(1, camera.aspect));
    camera.position.sub(controls.target).setLength(radius / Math.sin(halfAngle));
    camera.position.add(controls.target.set(...centre).applyQuaternion(this.model.quaternion));
    controls.update();
    this.redraw();
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.canvas;
    if (clientWidth * clientHeight === 0) return;
    this.camera.aspect = clientWidth / clientHeight;
    this.renderer?.setDrawingBufferSize(clientWidth, clientHeight, Math.min(devicePixelRatio, 2));
    this.redraw();
  }

  private draw(): void {
    const { camera, controls, change } = this;
    this.isDue = false;
    this.change = undefined;
    change?.();
    camera.near = controls.getDistance() / 50;
    camera.far = camera.position.length() + 1;
    camera.updateProjectionMatrix();
    this.renderer?.render(this.model, camera);
    const turn = camera.quaternion.clone().invert().multiply(this.model.quaternion);
    [...byId('axes').children].forEach(({ children: [line, label] }, k) => {
      const { x, y } = new Vector3().setComponent(k, 1).applyQuaternion(turn);
      line.setAttribute('x2', `${24 * x}`);
      line.setAttribute('y2', `${-24 * y}`);
      label.setAttribute('transform', `translate(${33 * x} ${-33 * y})`);
    });
  }

  private steer(event: KeyboardEvent): void {
    const { controls } = this;
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && event.shiftKey) controls.pan(KEY_MOVE * arrow[0], KEY_MOVE * arrow[1]);
    else if (arrow) {
      controls.rotateLeft(KEY_TURN * arrow[0]);
      controls.rotateUp(KEY_TURN * arrow[1]);
    } else if (event.key === '+' || event.key === '=') controls.dollyIn(KEY_ZOOM);
    else if (event.key === '-') controls.dollyOut(KEY_ZOOM);
    else return;
    event.preventDefault();
  }
}

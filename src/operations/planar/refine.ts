// Delaunay refinement (Ruppert's, with Üngör's off-centres). Small triangles go first and a new vertex is placed to make
// a good triangle on the shortest edge, so the mesh grows as a front from the borders.
import FlatQueue from 'flatqueue';
import { Marks } from '../../../kernel/arrays.js';
import { checkElementLimit } from '../../pipeline/intake.js';
import { type Editor, LENGTH_SLACK } from './editor.js';
import { DEGREE, angleAt, isInCircle, sideOf, smallestSine } from './geometry.js';
import { NONE, next, previous, triangleOf } from './triangulation.js';

const STEPS_A_TURN = 4096;
/** Off-centres aim this far above the least angle, which grades the mesh more gently. */
const ANGLE_MARGIN = 6 * DEGREE;

/** Splits borders and inserts vertices until sizes and angles are as asked, or there are `mostVertices`. */
export function* refine(editor: Editor, mostVertices: number = Infinity): Generator<void> {
  const { mesh, goals } = editor;
  yield* divideBorders(editor);
  const leastSine = Math.sin(goals.minAngle);
  const steepest = 0.5 / Math.tan((goals.minAngle + ANGLE_MARGIN) / 2);
  const queue = new FlatQueue();
  const changed = new Set<number>();
  const cavity = new Cavity(editor);

  const sineOf = (edge: number): number =>
    smallestSine(mesh.xy, mesh.origins[edge], mesh.target(edge), mesh.apex(edge));
  const sizeOf = (edge: number): number => {
    const { xy } = mesh;
    const [a, b, c] = [mesh.origins[edge], mesh.target(edge), mesh.apex(edge)];
    const [x, y] = [(xy[2 * a] + xy[2 * b] + xy[2 * c]) / 3, (xy[2 * a + 1] + xy[2 * b + 1] + xy[2 * c + 1]) / 3];
    return goals.sizeAt(x, y, mesh.labelLeftOf(edge));
  };
  /** For a triangle's shortest side. */
  const isBad = (edge: number): boolean => {
    const [length, sine] = [mesh.length(edge), sineOf(edge)];
    if (sine < leastSine && !mesh.isTip(edge) && length > goals.shortestEdge) return true;
    const longest = Math.max(mesh.length(next(edge)), mesh.length(previous(edge)));
    // The side of the equilateral triangle with the same circumcircle, which a flat triangle would overstate.
    return (
      Math.min(((Math.sqrt(3) / 2) * length) / sine, longest) > LENGTH_SLACK * sizeOf(edge) ||
      longest > 1.1 * LENGTH_SLACK * sizeOf(edge)
    );
  };
  const consider = (triangle: number): void => {
    if (!mesh.isMeshed(triangle)) return;
    const edge = mesh.shortestSide(triangle);
    if (isBad(edge)) queue.push(triangle, mesh.length(edge));
  };

  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) consider(triangle);
  mesh.onChange = (triangle) => changed.add(triangle);
  try {
    for (let steps = 1; queue.length > 0 && mesh.vertexCount < mostVertices; steps++) {
      if (steps % STEPS_A_TURN === 0) {
        checkElementLimit(mesh.triangleCount / 2, goals);
        yield;
      }
      const length = queue.peekValue()!;
      const triangle = queue.pop()!;
      const edge = mesh.shortestSide(triangle);
      if (!mesh.isMeshed(triangle) || mesh.length(edge) !== length || !isBad(edge)) continue;
      const sine = sineOf(edge);
      const toCircumcentre = Math.sqrt(Math.max(0, 1 - sine * sine)) / (2 * sine);
      const toSize = Math.sqrt(Math.max((sizeOf(edge) / length) ** 2 - 0.25, 0.5));
      const height = Math.min(toCircumcentre, steepest, toSize);
      const { xy } = mesh;
      const [a, b] = [mesh.origins[edge], mesh.target(edge)];
      const x = (xy[2 * a] + xy[2 * b]) / 2 - height * (xy[2 * b + 1] - xy[2 * a + 1]);
      const y = (xy[2 * a + 1] + xy[2 * b + 1]) / 2 + height * (xy[2 * b] - xy[2 * a]);
      cavity.explore(triangle, x, y);
      const { obstacle, home } = cavity;
      if (obstacle === NONE) {
        if (home !== NONE) mesh.insert(editor.addVertex(x, y), home);
      } else if (
        mesh.length(obstacle) > 2 * goals.shortestEdge &&
        editor.splitBorder(obstacle, shareFor(editor, obstacle))
      )
        changed.add(triangle);
      changed.forEach(consider);
      changed.clear();
    }
  } finally {
    mesh.onChange = undefined;
  }
}

/** The triangles whose circumcircles hold a point, as far as they can be reached without crossing a border. */
class Cavity {
  /** The triangle that holds the point. */
  home: number = NONE;
  /** The longest border that hides the point, or whose diametral circle holds it. */
  obstacle: number = NONE;
  private readonly seen: Marks = new Marks();

  constructor(private readonly editor: Editor) {}

  explore(start: number, x: number, y: number): void {
    const { mesh } = this.editor;
    const { xy, origins } = mesh;
    const longer = (edge: number, best: number): number =>
      best === NONE || mesh.length(edge) > mesh.length(best) ? edge : best;
    let hiding = NONE;
    this.home = this.obstacle = NONE;
    this.seen.reset(mesh.triangleCount);
    this.seen.add(start);
    for (const pending = [start]; pending.length > 0;) {
      const triangle = pending.pop()!;
      let isInside = true;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const [a, b, twin] = [origins[edge], mesh.target(edge), mesh.twins[edge]];
        const isBeyond = sideOf(xy, a, b, x, y) < 0;
        isInside &&= !isBeyond;
        if (!mesh.isBorder(edge)) {
          if (this.seen.add(triangleOf(twin)) && isInCircle(xy, b, a, mesh.apex(twin), x, y))
            pending.push(triangleOf(twin));
        } else if ((xy[2 * a] - x) * (xy[2 * b] - x) + (xy[2 * a + 1] - y) * (xy[2 * b + 1] - y) < 0)
          this.obstacle = longer(edge, this.obstacle);
        else if (isBeyond) hiding = longer(edge, hiding);
      }
      if (isInside) this.home = triangle;
    }
    if (this.home === NONE && this.obstacle === NONE) this.obstacle = hiding;
  }
}

/** Splits the borders that are too long into equal parts, and those that do not fit their curves into halves. */
function* divideBorders(editor: Editor): Generator<void> {
  const { mesh, goals } = editor;
  const pending = editor.borders().map((edge) => [mesh.origins[edge], mesh.target(edge)]);
  for (let steps = 1; pending.length > 0; steps++) {
    if (steps % STEPS_A_TURN === 0) {
      checkElementLimit(mesh.triangleCount / 2, goals);
      yield;
    }
    const [a, b] = pending.pop()!;
    const edge = mesh.findEdge(a, b);
    const sizes = mesh.length(edge) / editor.sizeBetween(a, b);
    const fits = (): boolean =>
      mesh.length(edge) < editor.chainOf(edge).tolerance / 4 ||
      editor.fitsBetween(editor.chainOf(edge), editor.placeBehind(edge), editor.placeAhead(edge), a, b);
    if (sizes <= LENGTH_SLACK && fits()) continue;
    const parts = Math.max(2, Math.round(sizes));
    if (editor.splitBorder(edge, Math.floor(parts / 2) / parts))
      pending.push([a, mesh.vertexCount - 1], [mesh.vertexCount - 1, b]);
  }
}

/**
 * Borders that meet at an acute angle are split at powers of two from it. Their edges there are then equally long, and
 * stop encroaching on each other.
 */
export function shareFor({ mesh }: Editor, edge: number): number {
  const isAcute = (half: number): boolean =>
    mesh.pinned[mesh.origins[half]] === 1 &&
    mesh.bordersAt(mesh.origins[half]).some((other) => {
      const angle = angleAt(mesh.xy, mesh.origins[half], mesh.target(half), mesh.target(other));
      return other !== half && Math.min(angle, 2 * Math.PI - angle) < 60 * DEGREE;
    });
  const length = mesh.length(edge);
  const share = 2 ** Math.round(Math.log2(length / 2)) / length;
  return isAcute(edge) ? share : isAcute(mesh.twins[edge]) ? 1 - share : 0.5;
}

import { IntList, grown } from '../kernel/arrays.js';
import { copyPoint, dot, squaredDistance, triangleArea } from '../kernel/vectors.js';

/** A triangle that is being cut into convex pieces: the piece in hand, and a stack of those that wait. */
export class ConvexPieces {
  /** The corners of the piece in hand, in order around it. */
  corners: Float64Array = new Float64Array(96);
  size: number = 0;
  /** After `next`: the mean of the corners. */
  readonly centre: Float64Array = new Float64Array(3);
  /** After `next`: how far the farthest corner is from the centre. */
  radius: number = 0.5;
  private spare: Float64Array = new Float64Array(96);
  private waiting: Float64Array = new Float64Array(1536);
  private points: number = 0;
  private readonly sizes: IntList = new IntList();
  private readonly axis: Float64Array = new Float64Array(3);

  /** Stacks the triangle whose nine coordinates start at `at`. */
  start(coordinates: Float64Array, at: number): void {
    for (let i = 0; i < 9; i++) this.waiting[i] = coordinates[at + i];
    this.points = 3;
    this.sizes.clear();
    this.sizes.push(3);
  }

  /** Takes the last piece off the stack and in hand, if there is one. */
  next(): boolean {
    if (this.sizes.length === 0) return false;
    const size = (this.size = this.sizes.pop());
    const first = 3 * (this.points -= size);
    const { corners, waiting, centre } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 0; i < 3 * size; i += 3) {
      x += corners[i] = waiting[first + i];
      y += corners[i + 1] = waiting[first + i + 1];
      z += corners[i + 2] = waiting[first + i + 2];
    }
    centre[0] = x /= size;
    centre[1] = y /= size;
    centre[2] = z /= size;
    let farthest = 0;
    for (let i = 0; i < 3 * size; i += 3) {
      const squared = (corners[i] - x) ** 2 + (corners[i + 1] - y) ** 2 + (corners[i + 2] - z) ** 2;
      if (squared > farthest) farthest = squared;
    }
    this.radius = Math.sqrt(farthest);
    return true;
  }

  /** How far corner `i` lies above `origin` along `normal`. */
  height(i: number, origin: Float64Array, normal: Float64Array): number {
    const { corners } = this;
    return (
      (corners[3 * i] - origin[0]) * normal[0] +
      (corners[3 * i + 1] - origin[1]) * normal[1] +
      (corners[3 * i + 2] - origin[2]) * normal[2]
    );
  }

  /** Stacks the part that lies more than `offset` above `origin` along `normal`, and keeps the rest in hand. */
  cut(origin: Float64Array, normal: Float64Array, offset: number): void {
    this.reserve();
    const { corners, spare, waiting, size } = this;
    let kept = 0;
    let top = this.points;
    let before = this.height(size - 1, origin, normal) - offset;
    for (let i = 0, previous = size - 1; i < size; previous = i++) {
      const height = this.height(i, origin, normal) - offset;
      if (height > 0 !== before > 0) {
        const share = before / (before - height);
        for (let k = 0; k < 3; k++) {
          const from = corners[3 * previous + k];
          waiting[3 * top + k] = spare[3 * kept + k] = from + share * (corners[3 * i + k] - from);
        }
        top++;
        kept++;
      }
      if (height > 0) copyPoint(corners, i, waiting, top++);
      else copyPoint(corners, i, spare, kept++);
      before = height;
    }
    if (top > this.points) this.sizes.push(top - this.points);
    this.points = top;
    this.corners = spare;
    this.spare = corners;
    this.size = kept;
  }

  /** Keeps in hand what lies straight over or under a triangle with this unit normal, or within `margin` of that. */
  keepOver(coordinates: Float64Array, at: number, normal: Float64Array, margin: number): void {
    const { axis: outward } = this;
    for (let side = 0; side < 3 && this.size > 0; side++) {
      const [from, to] = [at + 3 * side, at + 3 * ((side + 1) % 3)];
      let offset = 0;
      for (let k = 0; k < 3; k++) {
        const [i, j] = [(k + 1) % 3, (k + 2) % 3];
        outward[k] =
          (coordinates[to + i] - coordinates[from + i]) * normal[j] -
          (coordinates[to + j] - coordinates[from + j]) * normal[i];
        offset += outward[k] * (coordinates[from + k] - this.centre[k]);
      }
      this.cut(this.centre, outward, offset + margin * Math.sqrt(dot(outward, outward)));
    }
  }

  /** How many pieces wait on the stack. */
  get waitingCount(): number {
    return this.sizes.length;
  }

  /** Puts the piece in hand back on the stack. */
  putBack(): void {
    if (this.size === 0) return;
    this.reserve();
    for (let i = 0; i < this.size; i++) copyPoint(this.corners, i, this.waiting, this.points++);
    this.sizes.push(this.size);
  }

  /** Writes where the longest chord of the piece in hand starts and the way to its end, and returns its length. */
  longestChord(start: Float64Array, way: Float64Array): number {
    const { corners, size } = this;
    let longest = -1;
    for (let i = 1; i < size; i++)
      for (let j = 0; j < i; j++) {
        const squared = squaredDistance(corners, i, j);
        if (squared <= longest) continue;
        longest = squared;
        for (let k = 0; k < 3; k++) way[k] = corners[3 * i + k] - (start[k] = corners[3 * j + k]);
      }
    return Math.sqrt(longest);
  }

  /** Stacks the two halves of the piece in hand, cut across its longest extent. Returns that extent. */
  bisect(): number {
    const { axis, centre } = this;
    const longest = this.longestChord(centre, axis);
    for (let k = 0; k < 3; k++) centre[k] += axis[k] / 2;
    this.cut(centre, axis, 0);
    this.putBack();
    return longest;
  }

  area(): number {
    let area = 0;
    for (let i = 2; i < this.size; i++) area += triangleArea(this.corners, 0, i - 1, i);
    return area;
  }

  /** Rounding can make a piece slightly concave, so a cut may cross every one of its edges. */
  private reserve(): void {
    const room = 6 * this.size;
    if (3 * this.points + room > this.waiting.length) this.waiting = grown(this.waiting, 3 * this.points + room);
    if (room <= this.spare.length) return;
    this.spare = grown(this.spare, room);
    this.corners = grown(this.corners, room);
  }
}

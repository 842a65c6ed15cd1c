import type { Editor } from './editor.js';

/** A copy of a mesh in its editor, to go back to. Vertices keep their numbers, so what is kept by vertex stays right. */
export class Checkpoint {
  private readonly copies: Record<string, ArrayLike<number>>;
  private readonly vertexCount: number;
  private readonly tetCount: number;
  private readonly exact: Editor['mesh']['exact'];

  constructor(private readonly editor: Editor) {
    const { vertexCount, tetCount, exact } = editor.mesh;
    [this.vertexCount, this.tetCount, this.exact] = [vertexCount, tetCount, new Map(exact)];
    this.copies = Object.fromEntries(Object.entries(this.arrays()).map(([name, array]) => [name, array.slice()]));
  }

  restore(): void {
    const { mesh, changed } = this.editor;
    for (const [name, array] of Object.entries(this.arrays())) array.set(this.copies[name]);
    mesh.exact.clear();
    for (const [vertex, point] of this.exact) mesh.exact.set(vertex, point);
    mesh.truncate(this.vertexCount, this.tetCount);
    changed.fill(++this.editor.clock);
    this.editor.failures.fill(0);
  }

  /** The parts of the live arrays that were in use when the copy was made. */
  private arrays(): Record<string, Float64Array | Float32Array | Int32Array | Uint8Array> {
    const { mesh, costs, sizes } = this.editor;
    const { vertexCount, tetCount } = this;
    return {
      positions: mesh.positions.subarray(0, 3 * vertexCount),
      anchors: mesh.anchors.subarray(0, vertexCount),
      featureTypes: mesh.featureTypes.subarray(0, vertexCount),
      sizes: sizes.subarray(0, vertexCount),
      corners: mesh.corners.subarray(0, 4 * tetCount),
      neighbours: mesh.neighbours.subarray(0, 4 * tetCount),
      sources: mesh.sources.subarray(0, 4 * tetCount),
      regions: mesh.regions.subarray(0, tetCount),
      costs: costs.subarray(0, tetCount),
    };
  }
}

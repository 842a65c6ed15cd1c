import { newMaterial } from '../../base/appearance.js';
import type { Material } from '../../base/types.js';
import { colourOf } from '../colours.js';
import { List } from '../lists.js';
import type { Scanner } from '../scanner.js';
import type { Source } from '../source.js';
import type { SurfaceBuilder } from '../surface-builder.js';

const [MINUS, SLASH, ZERO] = [45, 47, 48];
/** What Blender writes for faces without a material. */
const NO_MATERIAL = '(null)';

/** Reads the colours, texture coordinates and materials of an OBJ file as its reader comes to them. */
export class ObjAppearance {
  private readonly uvs = new List(Float64Array);
  /** Pairs of a corner and the number of its texture coordinates, which may come later in the file. */
  private readonly uses = new List(Float64Array);
  private readonly libraries: string[] = [];
  private readonly ids = new Map<string, number>();
  private material: number | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly builder: SurfaceBuilder,
  ) {}

  /** After a vertex's coordinates. A single number there is a weight. */
  readVertexColour(): void {
    if (!this.scanner.moreOnLine()) return;
    const numbers = this.scanner.numbersOnLine(4);
    if (numbers.length >= 3) this.builder.paint.vertexColours.set(this.builder.vertexCount - 1, colourOf(numbers));
  }

  readUv(): void {
    const [u = NaN, v = 0] = this.scanner.numbersOnLine(2);
    this.uvs.push(u);
    this.uvs.push(v);
  }

  /** After a corner's vertex, and before the builder has that corner. */
  readCornerUv(): void {
    const { bytes, at } = this.scanner;
    if (bytes[at] !== SLASH) return;
    const isRelative = bytes[at + 1] === MINUS;
    let number = 0;
    for (let i = at + 1 + +isRelative; bytes[i] >= ZERO && bytes[i] <= ZERO + 9; i++)
      number = 10 * number + bytes[i] - ZERO;
    if (number === 0) return;
    this.uses.push(this.builder.cornerCount);
    this.uses.push(isRelative ? this.uvs.length / 2 - number : number - 1);
  }

  /** Before the builder ends the face. */
  endFace(): void {
    if (this.material !== undefined) this.builder.paint.faceMaterials.set(this.builder.faceCount, [this.material]);
  }

  useMaterial(name: string): void {
    const { builder, ids } = this;
    builder.useMaterial(name);
    if (name !== '' && name !== NO_MATERIAL && !ids.has(name))
      ids.set(name, builder.paint.materials.push(newMaterial(name)) - 1);
    this.material = ids.get(name);
  }

  useLibrary(line: string): void {
    this.libraries.push(line);
  }

  async finish(source: Source): Promise<void> {
    const { paint } = this.builder;
    const [uvs, uses] = [this.uvs.toArray(), this.uses.toArray()];
    for (let at = 0; at < uses.length; at += 2)
      if (2 * uses[at + 1] in uvs) paint.cornerUvs.set(uses[at], [uvs[2 * uses[at + 1]], uvs[2 * uses[at + 1] + 1]]);
    if (this.libraries.length === 0 || paint.materials.length === 0) return;
    const byName = new Map(paint.materials.map((material): [string, Material] => [material.name, material]));
    await (await import('./mtl.js')).readLibraries(this.libraries, byName, source);
  }
}

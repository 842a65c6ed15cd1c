import { CORNER_COUNTS, type Shape } from '../cell-builder.js';
import type { Geometry } from '../model.js';
import { DAMAGED, quoted, type Source } from '../source.js';
import { AbaqusDeck, type Instance, type Members, type NamedSet, type Scope } from './abaqus-deck.js';
import { DeckMesh } from './deck.js';
import { pointIn } from './frames.js';
import { IDENTITY } from './scene.js';

/** The corners of the sides S1, S2 and so on, anticlockwise from outside. */
const SIDES: Partial<Record<Shape, string[]>> = {
  tetrahedron: ['021', '013', '123', '203'],
  pyramid: ['0321', '014', '124', '234', '304'],
  prism: ['021', '345', '0143', '1254', '2035'],
  hexahedron: ['0321', '4567', '0154', '1265', '2376', '3047'],
};
/** Roughly the memory that a node or an element takes once it is placed. */
const ITEM_BYTES = 100;

interface Cell {
  shape: Shape;
  vertices: number[];
  /** The set that names it, and how strong that claim is: the lower, the stronger. */
  label?: { name: string; rank: number };
}

/** An instance, or the model's own nodes and elements, by their numbers. */
interface Placed extends Instance {
  vertices: Map<number, number>;
  cells: Map<number, Cell>;
}

/** Reads the mesh of an Abaqus or CalculiX deck. Sections and element sets make regions; surfaces and node sets, tags. */
export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const deck = new AbaqusDeck(source);
  await deck.read(bytes);
  return new Assembly(deck, source).finish();
}

class Assembly {
  private readonly mesh: DeckMesh;
  private readonly placed = new Map<string | undefined, Placed>();
  private readonly cells: Cell[];
  private freeSides: Set<string> | undefined;

  constructor(
    private readonly deck: AbaqusDeck,
    private readonly source: Source,
  ) {
    this.mesh = new DeckMesh(source);
    const inPlace = (name: string, scope: Scope): Instance => ({ name, scopes: [scope], transform: IDENTITY });
    const instances =
      deck.instances.size > 0
        ? [...deck.instances]
        : [...deck.parts].map(([name, part]) => [name, inPlace(name, part)] as const);
    for (const [key, instance] of [...instances, [undefined, inPlace('', deck.model)] as const])
      this.placed.set(key, this.place(instance));
    this.cells = [...this.placed.values()].flatMap(({ cells }) => [...cells.values()]);
  }

  finish(): Geometry {
    const { mesh, placed, source } = this;
    const { builder } = mesh;
    const bodies = [...placed.values()].filter(({ cells }) => cells.size > 0);
    const claims: string[] = [];
    for (const owner of placed.values()) {
      const prefix = bodies.length > 1 && owner.name ? `${owner.name}.` : '';
      claims.push(...this.nameCells(owner, prefix));
      for (const { surfaces, nodeSets } of owner.scopes) {
        for (const { name, sides } of surfaces)
          for (const [members, side] of sides) this.addSides(prefix + name, this.cellsOf(members, owner), side);
        for (const { name, isInternal, members } of nodeSets.values())
          if (!isInternal)
            mesh.nodeSets.push({
              name: prefix + name,
              vertices: new Set(this.resolve(members, owner, (one) => one.vertices)),
            });
      }
    }
    const used = new Set<string>();
    for (const { name, cells } of bodies) {
      for (const { shape, vertices, label } of cells.values()) {
        const own = label?.name ?? (SIDES[shape] && bodies.length > 1 ? name : '');
        used.add(own);
        builder.add(shape, vertices, own);
      }
    }
    const lost = claims.filter((name) => !used.has(name));
    if (lost.length > 0)
      source.warn(
        `an element is in one region only, so ${quoted(lost[0])}${lost.length > 1 ? ' and other element sets were' : ', an element set, was'} left out`,
      );
    builder.surface.leaveOut('lines of beams, springs and other elements without area', this.deck.otherElements);
    return mesh.finish();
  }

  private place(instance: Instance): Placed {
    const { scopes, transform } = instance;
    this.deck.spend(scopes.reduce((sum, { nodes, elements }) => sum + ITEM_BYTES * (nodes.size + elements.size), 0));
    const nodes = scopes.length === 1 ? scopes[0].nodes : new Map(scopes.flatMap((scope) => [...scope.nodes]));
    const vertices = this.mesh.addNodes(nodes, (point) => (transform === IDENTITY ? point : pointIn(transform, point)));
    const cells = new Map<number, Cell>();
    for (const { elements } of scopes)
      for (const [number, element] of elements)
        cells.set(number, { shape: element.shape, vertices: this.mesh.verticesOf(element, vertices) });
    return { ...instance, vertices, cells };
  }

  /** A range may hold numbers that nothing bears. */
  private resolve<Item>(members: Members[], owner: Placed, itemsOf: (placed: Placed) => Map<number, Item>): Item[] {
    return members.flatMap(({ instance, numbers }) => {
      const home = instance === undefined ? owner : this.placed.get(instance);
      if (!home) this.source.fail(`refers to the instance ${quoted(instance!)}, which it has not defined; ${DAMAGED}`);
      const items = itemsOf(home);
      return numbers.map((number) => items.get(number)).filter((item) => item !== undefined);
    });
  }

  private cellsOf(members: Members[], owner: Placed): Cell[] {
    return this.resolve(members, owner, ({ cells }) => cells);
  }

  /** A section names its elements; failing that, the smallest set does. Gives the names of the sets that claimed any. */
  private nameCells(owner: Placed, prefix: string): string[] {
    const claims: string[] = [];
    const sections = new Map<NamedSet, string | undefined>();
    for (const { set, material, place } of owner.scopes.flatMap((scope) => scope.sections)) {
      const found = owner.scopes.map(({ elementSets }) => elementSets.get(set)).find(Boolean);
      sections.set(
        found ?? place.fail(`refers to the set ${quoted(set)}, which it has not defined; ${DAMAGED}`),
        material,
      );
    }
    for (const set of owner.scopes.flatMap(({ elementSets }) => [...elementSets.values()])) {
      const hasSection = sections.has(set);
      // Preprocessors make up sets for what the user picked, and Gmsh's "Volume1" ranks below the user's own groups.
      const isMadeUp = set.isInternal || set.name.startsWith('_');
      const isOfEntity = /^(Volume|Surface)\d+$/.test(set.name);
      if (!hasSection && (isMadeUp || /^EALL$/i.test(set.name))) continue;
      const name = prefix + ((isMadeUp && sections.get(set)) || set.name);
      const cells = this.cellsOf(set.members, owner);
      const rank = hasSection ? 0 : cells.length + (isOfEntity ? this.cells.length : 0);
      for (const cell of cells) if (rank < (cell.label?.rank ?? Infinity)) cell.label = { name, rank };
      const isAlsoNodes = owner.scopes.some(({ nodeSets }) => nodeSets.has(set.name.toUpperCase()));
      if (cells.length > 0 && cells.length < (owner.cells.size || this.cells.length) && !isOfEntity && !isAlsoNodes)
        claims.push(name);
    }
    return claims;
  }

  /** Without a side, a surface is made of those sides of its elements that no other element has. */
  private addSides(name: string, cells: Cell[], side: string): void {
    const { builder } = this.mesh;
    for (const cell of cells) {
      const all = sidesOf(cell);
      if (!all) cell.label = { name, rank: -1 };
      const picked =
        side === '' ? all?.filter((corners) => this.isFree(corners)) : all && [all[Number(side.slice(1)) - 1]];
      for (const corners of picked ?? []) {
        if (!corners)
          this.source.fail(`its surface ${quoted(name)} names the side ${quoted(side)}, which a ${cell.shape} lacks`);
        builder.add(corners.length === CORNER_COUNTS.triangle ? 'triangle' : 'quad', corners, name);
      }
    }
  }

  private isFree(corners: number[]): boolean {
    const keyOf = (side: number[]): string => side.toSorted((a, b) => a - b).join();
    if (!this.freeSides) {
      const free = (this.freeSides = new Set<string>());
      for (const cell of this.cells)
        for (const key of sidesOf(cell)?.map(keyOf) ?? []) if (!free.delete(key)) free.add(key);
    }
    return this.freeSides.has(keyOf(corners));
  }
}

function sidesOf({ shape, vertices }: Cell): number[][] | undefined {
  return SIDES[shape]?.map((side) => [...side].map((corner) => vertices[Number(corner)]));
}

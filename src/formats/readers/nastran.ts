import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { withNumbers } from '../../base/labels.js';
import { CORNER_COUNTS, type Shape } from '../cell-builder.js';
import type { Geometry } from '../model.js';
import { DAMAGED, grouped, type Source } from '../source.js';
import { type DeckElement, DeckMesh, type Place } from './deck.js';
import { frameThrough, fromCurvilinear, pointIn } from './frames.js';
import { type Card, readCards } from './nastran-cards.js';
import type { Transform } from './scene.js';

/** Each kind of element, with the most nodes that it has. */
const ELEMENTS = new Map<string, [Shape, number]>(
  Object.entries({
    CTETRA: ['tetrahedron', 10],
    CPYRA: ['pyramid', 13],
    CPYRAM: ['pyramid', 13],
    CPENTA: ['prism', 15],
    CHEXA: ['hexahedron', 20],
    CTRIA3: ['triangle', 3],
    CTRIAR: ['triangle', 3],
    CTRIA6: ['triangle', 6],
    CQUAD4: ['quad', 4],
    CQUADR: ['quad', 4],
    CSHEAR: ['quad', 4],
    CQUAD8: ['quad', 8],
  }),
);
const WITHOUT_AREA = /^(CBAR|CBEAM|CROD|CONROD|CTUBE|CBUSH|CELAS\d|CGAP|CONM\d|RBAR|RBE\d)$/;
/** A solid may be numbered either way round. For each: four corners that show the way, and the order that mirrors it. */
const MIRRORS: Partial<Record<Shape, [probe: number[], order: number[]]>> = {
  tetrahedron: [
    [0, 1, 2, 3],
    [0, 2, 1, 3, 6, 5, 4, 7, 9, 8],
  ],
  pyramid: [
    [0, 1, 3, 4],
    [0, 3, 2, 1, 4],
  ],
  prism: [
    [0, 1, 2, 3],
    [3, 4, 5, 0, 1, 2],
  ],
  hexahedron: [
    [0, 1, 3, 4],
    [4, 5, 6, 7, 0, 1, 2, 3],
  ],
};
/** The format has no names, so tetsmith, HyperMesh, ANSA and Femap put those of properties in comments. */
const PROPERTY_NAMES = [
  /^\$ Region (\d+): (.+)/,
  /^\$HMNAME PROP\s+(\d+)\s*"([^"]+)"/,
  /^\$ANSA_NAME_COMMENT;(\d+);P(?:SOLID|SHELL);([^;]+)/,
  /^\$ Femap(?: with NX Nastran)? Property (\d+) : (.+)/,
];
/** Patran and Simcenter name the property that comes next. */
const NEXT_PROPERTY_NAME = /^\$(?: Elements and Element Properties for region ?|\*\s+Property): (.+)/;
/** Real systems rest on a few others; more is one that rests on itself. */
const DEEPEST_SYSTEM = 100;

/** Reads Nastran bulk data. Properties make regions and tags, and sets of nodes make tags. */
export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const deck = new BulkData(source);
  await readCards(
    bytes,
    source,
    (card) => deck.addCard(card),
    (text) => deck.addComment(text),
  );
  return deck.finish();
}

class BulkData {
  private readonly mesh: DeckMesh;
  private readonly grids = new Map<number, { system: number | undefined; point: number[]; place: Place }>();
  private readonly elements: (DeckElement & { property: number })[] = [];
  /** The three points or grids that define each coordinate system. */
  private readonly systems = new Map<number, Card>();
  private readonly frames = new Map<number, Transform>();
  private readonly sets: Card[] = [];
  private readonly propertyNames = new Map<number, string>();
  private readonly setNames = new Map<number, string>();
  private nextPropertyName: string | undefined;
  private defaultSystem = 0;

  constructor(source: Source) {
    this.mesh = new DeckMesh(source);
  }

  addComment(text: string): void {
    const named = PROPERTY_NAMES.map((pattern) => pattern.exec(text)).find(Boolean);
    if (named) this.propertyNames.set(Number(named[1]), named[2]);
    const tag = /^\$ Tag (\d+): (.+)/.exec(text);
    if (tag) this.setNames.set(Number(tag[1]), tag[2]);
    this.nextPropertyName = NEXT_PROPERTY_NAME.exec(text)?.[1] ?? this.nextPropertyName;
  }

  addCard(card: Card): void {
    const { name, fields, place } = card;
    const kind = ELEMENTS.get(name);
    if (name === 'GRID') {
      const point = [place.real(fields[2]), place.real(fields[3]), place.real(fields[4])];
      this.grids.set(place.integer(fields[0]), {
        system: fields[1] ? place.integer(fields[1]) : undefined,
        point,
        place,
      });
    } else if (kind) {
      const [shape, most] = kind;
      const corners = CORNER_COUNTS[shape];
      const nodes = Array.from({ length: most }, (_, k) => place.integer(fields[2 + k], k < corners ? undefined : 0));
      const property = place.integer(fields[1], place.integer(fields[0]));
      this.elements.push({ shape, nodes: nodes.includes(0) ? nodes.slice(0, corners) : nodes, property, place });
    } else if (/^CORD[12][RCS]$/.test(name)) {
      this.systems.set(place.integer(fields[0]), card);
      if (name[4] === '1' && fields[4])
        this.systems.set(place.integer(fields[4]), { ...card, fields: fields.slice(4) });
    } else if (name === 'GRDSET') this.defaultSystem = place.integer(fields[1], 0);
    else if (name === 'SET1') this.sets.push(card);
    else if (WITHOUT_AREA.test(name)) this.mesh.builder.surface.leaveOut('bars, springs, masses and rigid elements');
    else if (/^P(L?SOLID|SHELL|COMP)/.test(name) && this.nextPropertyName) {
      this.propertyNames.set(place.integer(fields[0]), this.nextPropertyName);
      this.nextPropertyName = undefined;
    }
  }

  finish(): Geometry {
    const { mesh, grids } = this;
    const points = new Map([...grids].map(([number, { place }]) => [number, this.positionOf(number, place, 0)]));
    const vertices = mesh.addNodes(points);
    const positions = mesh.builder.surface.coordinates.toArray();
    const numbers = new Map<string, number>();
    for (const element of this.elements) {
      const { shape, property } = element;
      let nodes = mesh.verticesOf(element, vertices);
      const [probe, order] = MIRRORS[shape] ?? [];
      const [a, b, c, d] = probe?.map((k) => nodes[k]) ?? [];
      if (order && tetrahedronVolume(positions, a, b, c, d) < 0)
        nodes = nodes.map((_, k, given) => given[order[k] ?? k]);
      const name = this.propertyNames.get(property) ?? String(property);
      numbers.set(name, property);
      mesh.builder.add(shape, nodes, name);
    }
    for (const { fields, place } of this.sets) {
      const number = place.integer(fields[0]);
      const name = this.setNames.get(number) ?? `set ${number}`;
      if (this.setNames.has(number) && !numbers.has(name)) numbers.set(name, number);
      mesh.nodeSets.push({
        name,
        isSurface: this.setNames.has(number),
        vertices: new Set(membersOf(fields.slice(1).filter(Boolean), vertices, place)),
      });
    }
    const geometry = mesh.finish();
    const { volume } = geometry;
    if (volume)
      for (const kind of ['regions', 'tags'] as const)
        volume[kind] = withNumbers(volume[kind], (name) => numbers.get(name));
    return geometry;
  }

  private positionOf(number: number, from: Place, depth: number): number[] {
    const grid =
      this.grids.get(number) ?? from.fail(`refers to node ${grouped(number)}, which it does not list; ${DAMAGED}`);
    return this.fromSystem(grid.system ?? this.defaultSystem, grid.point, grid.place, depth);
  }

  /** A system is given by its origin, a point on its z axis, and a point in its plane of z and x. */
  private fromSystem(system: number, point: number[], from: Place, depth: number): number[] {
    if (system === 0) return point;
    const { name, fields, place } =
      this.systems.get(system) ??
      from.fail(
        `refers to the coordinate system ${system}, which is no CORD1 or CORD2 card; export it in the basic system`,
      );
    if (depth > DEEPEST_SYSTEM) place.fail(`has a coordinate system that rests on itself; ${DAMAGED}`);
    if (!this.frames.has(system)) {
      const [origin, ...others] = [0, 1, 2].map((i) =>
        name[4] === '1'
          ? this.positionOf(place.integer(fields[1 + i]), place, depth + 1)
          : this.fromSystem(
              place.integer(fields[1], 0),
              [2, 3, 4].map((k) => place.real(fields[3 * i + k])),
              place,
              depth + 1,
            ),
      );
      const [z, x] = others.map((other) => other.map((value, k) => value - origin[k]));
      const frame = frameThrough(origin, z, x);
      this.frames.set(system, [...frame.slice(3, 9), ...frame.slice(0, 3), ...origin]);
    }
    return pointIn(this.frames.get(system)!, fromCurvilinear(point, name[5]));
  }
}

/** A list may hold ranges such as `1 THRU 100`, and those may hold numbers that no node bears. */
function membersOf(fields: string[], vertices: Map<number, number>, place: Place): number[] {
  return fields.flatMap((field, i) => {
    if (/^\d/.test(field)) return vertices.get(place.integer(field)) ?? [];
    if (field.toUpperCase() !== 'THRU') return [];
    const [first, last] = [place.integer(fields[i - 1]), place.integer(fields[i + 1])];
    const numbers =
      last - first > vertices.size ? [...vertices.keys()] : Array.from({ length: last - first }, (_, k) => first + k);
    return numbers.flatMap((number) => (number >= first && number <= last ? (vertices.get(number) ?? []) : []));
  });
}

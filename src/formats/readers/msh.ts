import { indexOfText } from '../bytes.js';
import { CellBuilder, type Shape } from '../cell-builder.js';
import { distinctNames, withNumbers } from '../../base/labels.js';
import type { MeshField } from '../../base/types.js';
import { attachFields } from '../fields.js';
import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import { CUT_SHORT, DAMAGED, grouped, quoted, type Source, tooLarge } from '../source.js';
import { BinaryValues, type Scalar, TextValues, type Values } from '../values.js';

/** For each shape, Gmsh's element types with their numbers of nodes. */
const TYPES: Record<Shape, Record<number, number>> = {
  point: { 15: 1 },
  line: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 },
  triangle: { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 },
  quad: { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36 },
  tetrahedron: { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 },
  hexahedron: { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125 },
  prism: { 6: 6, 13: 18, 18: 15, 90: 40, 91: 75 },
  pyramid: { 7: 5, 14: 14, 19: 13, 118: 30, 119: 55 },
};

interface Kind {
  shape: Shape;
  dimension: number;
  /** Room for the nodes of one element. */
  nodes: number[];
}

const DIMENSIONS: Partial<Record<Shape, number>> = { point: 0, line: 1, triangle: 2, quad: 2 };

export function read(bytes: Uint8Array, source: Source): Geometry {
  return new MshReader(new Scanner(bytes, source)).read();
}

class MshReader {
  private readonly builder: CellBuilder;
  private values: Values;
  private version = 0;
  private size: Scalar = 'uint64';
  private readonly kinds = new Map<number, Kind>();
  private readonly vertexOfNode = new Map<number, number>();
  /** By `dimension:number`. */
  private readonly physicalNames = new Map<string, string>();
  private readonly physicalsOfEntity = new Map<string, number[]>();
  /** By `dimension:name`. */
  private readonly physicalNumbers = new Map<string, number>();
  /** The place of each tetrahedron among those, if fields are kept. */
  private readonly cellOfElement = new Map<number, number>();
  private readonly vertexFields: MeshField[] = [];
  private readonly cellFields: MeshField[] = [];
  private readonly fieldName = distinctNames(' ');
  private fieldBytes = 0;
  private readonly hasPhysicals = [false, false, false, false];

  constructor(private readonly scanner: Scanner) {
    this.builder = new CellBuilder(scanner.source);
    this.values = new TextValues(scanner);
    for (const shape of Object.keys(TYPES) as Shape[]) {
      for (const [type, count] of Object.entries(TYPES[shape])) {
        this.kinds.set(Number(type), { shape, dimension: DIMENSIONS[shape] ?? 3, nodes: new Array(count).fill(0) });
      }
    }
  }

  read(): Geometry {
    const { scanner } = this;
    while (scanner.more()) {
      if (scanner.bytes[scanner.at] !== '$'.charCodeAt(0)) scanner.unexpected('a section such as $Nodes');
      scanner.at++;
      const section = scanner.restOfLine();
      const name = section.toLowerCase();
      if (name === 'meshformat') this.readFormat();
      else if (name !== 'comments' && this.version === 0) this.refuseVersion('1');
      else if (name === 'physicalnames') this.readNames();
      else if (name === 'entities') this.readEntities(false);
      else if (name === 'partitionedentities') this.readEntities(true);
      else if (name === 'nodes') this[this.version < 4 ? 'readNodes2' : 'readNodes4']();
      else if (name === 'parametricnodes') this.readNodes2(true);
      else if (name === 'elements') this[this.version < 4 ? 'readElements2' : 'readElements4']();
      else if (/^(node|element)data$/.test(name) && scanner.source.options.keepFields)
        this.readField(name === 'nodedata');
      else this.skipSection(section);
      scanner.expect(`$end${name}`);
    }
    const geometry = this.builder.finish();
    const rows = Array.from({ length: this.cellOfElement.size }, (_, i) => i);
    attachFields(geometry, this.vertexFields, this.cellFields, rows, scanner.source);
    const [mesh, dimension] = geometry.planar ? [geometry.planar, 2] : [geometry.volume, 3];
    if (mesh) {
      mesh.tags = withNumbers(mesh.tags, (name) => this.physicalNumbers.get(`${dimension - 1}:${name}`));
      mesh.regions = withNumbers(mesh.regions, (name) => this.physicalNumbers.get(`${dimension}:${name}`));
    }
    return geometry;
  }

  private skipSection(section: string): void {
    const { scanner } = this;
    if (scanner.source.options.keepFields && /^elementnodedata$/i.test(section))
      scanner.source.warn('its fields on the nodes of each element were left out');
    const end = `$end${section.toLowerCase()}`;
    while (scanner.more()) {
      const start = indexOfText(scanner.bytes, '$', scanner.at);
      if (start < 0) break;
      scanner.at = start;
      const found = scanner.accept(end);
      scanner.at = found ? start : start + 1;
      if (found) return;
    }
    scanner.source.fail(`ends inside its section ${quoted(section)}; ${CUT_SHORT}`);
  }

  private refuseVersion(version: string): never {
    return this.scanner.source.fail(`is in version ${version} of Gmsh's format; save it as version 4.1 or 2.2`);
  }

  private readFormat(): void {
    const { scanner } = this;
    this.version = scanner.number();
    if (this.version !== 4.1 && Math.floor(this.version) !== 2) this.refuseVersion(String(this.version));
    const binary = scanner.integer() === 1;
    if (scanner.integer() === 4) this.size = 'uint32';
    if (!binary) return;
    scanner.skipLine();
    // The number 1 follows, to show the byte order.
    this.values = new BinaryValues(scanner, scanner.bytes[scanner.at] === 1);
    this.values.skip('int32', 1);
  }

  private readNames(): void {
    const { scanner } = this;
    for (let left = scanner.count('names', 4); left > 0; left--) {
      const [dimension, number] = [scanner.integer(), scanner.integer()];
      const name = scanner.restOfLine().replace(/^"(.*)"$/s, '$1');
      this.physicalNames.set(`${dimension}:${number}`, name);
      this.physicalNumbers.set(`${dimension}:${name}`, number);
    }
  }

  private readEntities(partitioned: boolean): void {
    const { values, size } = this;
    if (partitioned) {
      values.skip(size, 1);
      values.skip('int32', 2 * values.next(size));
    }
    const counts = this.hasPhysicals.map(() => values.next(size));
    counts.forEach((count, dimension) => {
      for (let i = 0; i < count; i++) {
        const entity = values.next('int32');
        if (partitioned) {
          values.skip('int32', 2);
          values.skip('int32', values.next(size));
        }
        values.skip('float64', dimension === 0 ? 3 : 6);
        const physicals: number[] = [];
        for (let left = values.next(size); left > 0; left--) physicals.push(Math.abs(values.next('int32')));
        this.physicalsOfEntity.set(`${dimension}:${entity}`, physicals);
        this.hasPhysicals[dimension] ||= physicals.length > 0;
        if (dimension > 0) values.skip('int32', values.next(size));
      }
    });
  }

  private readNodes2(isParametric: boolean = false): void {
    const count = this.scanner.count('nodes', 8);
    this.values.begin();
    for (let i = 0; i < count; i++) {
      this.vertexOfNode.set(this.values.next('int32'), this.builder.surface.vertexCount);
      this.readPosition();
      if (!isParametric) continue;
      // The dimension and number of its entity follow, and its parameters on a curve or a surface.
      const dimension = this.values.next('int32');
      this.values.skip('int32', 1);
      this.values.skip('float64', dimension % 3);
    }
  }

  private readNodes4(): void {
    this.forEachBlock('nodes', (dimension, _entity, parametric, count) => {
      const first = this.builder.surface.vertexCount;
      for (let i = 0; i < count; i++) this.vertexOfNode.set(this.values.next(this.size), first + i);
      for (let i = 0; i < count; i++) {
        this.readPosition();
        if (parametric) this.values.skip('float64', dimension);
      }
    });
  }

  private readPosition(): void {
    for (let axis = 0; axis < 3; axis++) this.builder.surface.coordinates.push(this.values.next('float64'));
  }

  private readElements2(): void {
    const { values } = this;
    const binary = values instanceof BinaryValues;
    const count = this.scanner.count('elements', 8);
    values.begin();
    let previous = { nodes: '', physical: 0 };
    for (let done = 0; done < count;) {
      let element = binary ? 0 : values.next('int32');
      const kind = this.kindOf(values.next('int32'));
      const run = binary ? values.next('int32') : 1;
      const tagCount = values.next('int32');
      for (const end = done + run; done < end; done++) {
        if (binary) element = values.next('int32');
        const physical = tagCount > 0 ? values.next('int32') : 0;
        const entity = tagCount > 1 ? values.next('int32') : 0;
        values.skip('int32', Math.max(tagCount - 2, 0));
        this.readElementNodes(kind, 'int32');
        // Version 2 lists an element once for each physical group that it is in.
        const nodes = kind.nodes.join();
        if (nodes === previous.nodes && physical !== previous.physical) this.warnOfSharedElements();
        else this.add(element, kind, physical ? this.nameOf(kind.dimension, physical) : entity || '');
        previous = { nodes, physical };
      }
    }
  }

  private readElements4(): void {
    this.forEachBlock('elements', (dimension, entity, type, count) => {
      const kind = this.kindOf(type);
      const physicals = this.physicalsOfEntity.get(`${dimension}:${entity}`) ?? [];
      if (physicals.length > 1 && dimension > 1) this.warnOfSharedElements();
      // Beside physical groups, the number of an entity could be taken for that of a group.
      const fallback = this.hasPhysicals[dimension] ? '' : entity || '';
      const label = physicals.length > 0 ? this.nameOf(dimension, physicals[0]) : fallback;
      for (let i = 0; i < count; i++) {
        const element = this.values.next(this.size);
        this.readElementNodes(kind, this.size);
        this.add(element, kind, label);
      }
    });
  }

  private add(element: number, { shape, nodes }: Kind, label: string | number): void {
    const { cellOfElement } = this;
    if (shape === 'tetrahedron' && this.scanner.source.options.keepFields)
      cellOfElement.set(element, cellOfElement.size);
    this.builder.add(shape, nodes, label);
  }

  /** Each step of a view is a field of its own. What it has no value for is NaN. */
  private readField(isOnNodes: boolean): void {
    const { scanner, values } = this;
    const tags = <Tag>(readTag: () => Tag): Tag[] => Array.from({ length: scanner.count('tags', 2) }, readTag);
    const [name = 'view'] = tags(() => (scanner.more(), scanner.restOfLine().replace(/^"(.*)"$/s, '$1')));
    tags(() => scanner.number());
    const [, components = 1, count = 0] = tags(() => scanner.integer());
    if (components < 1) scanner.fail(`has a field of ${components} components; ${DAMAGED}`);
    const rowOf = isOnNodes ? this.vertexOfNode : this.cellOfElement;
    const { source } = scanner;
    this.fieldBytes += 8 * components * rowOf.size;
    if (this.fieldBytes > source.maxBytes) throw tooLarge(source.name, 'its fields expand to', source.maxBytes);
    const field = {
      name: this.fieldName(name),
      components,
      values: new Float64Array(components * rowOf.size).fill(NaN),
    };
    values.begin();
    for (let i = 0; i < count; i++) {
      const row = rowOf.get(values.next('int32')) ?? -1;
      for (let k = 0; k < components; k++) field.values[components * row + k] = values.nextResult('float64');
    }
    if (field.values.some((value) => !Number.isNaN(value)))
      (isOnNodes ? this.vertexFields : this.cellFields).push(field);
    else source.warn(`its field ${quoted(name)} was left out, since it has no values on the volume`);
  }

  private forEachBlock(
    things: string,
    readBlock: (dimension: number, entity: number, kind: number, count: number) => void,
  ): void {
    const { values, size } = this;
    const blocks = values.next(size);
    this.scanner.checkRoom(values.next(size), things, 4);
    values.skip(size, 2);
    for (let block = 0; block < blocks; block++) {
      readBlock(values.next('int32'), values.next('int32'), values.next('int32'), values.next(size));
    }
  }

  private readElementNodes({ shape, nodes }: Kind, type: Scalar): void {
    for (let k = 0; k < nodes.length; k++) {
      const node = this.values.next(type);
      nodes[k] =
        this.vertexOfNode.get(node) ??
        this.values.fail(`refers to node ${grouped(node)}, which it does not list; ${DAMAGED}`);
    }
    if (shape === 'tetrahedron' && nodes.length === 10) [nodes[8], nodes[9]] = [nodes[9], nodes[8]];
  }

  private kindOf(type: number): Kind {
    return (
      this.kinds.get(type) ??
      this.values.fail(`has elements of the unknown type ${type}; save it as a first-order mesh`)
    );
  }

  private nameOf(dimension: number, physical: number): string | number {
    return this.physicalNames.get(`${dimension}:${physical}`) || physical;
  }

  private warnOfSharedElements(): void {
    this.scanner.source.warn('has elements in more than one physical group; each keeps only its first');
  }
}

// The keywords of an Abaqus or CalculiX deck that say something about its mesh.
import { CORNER_COUNTS, type Shape } from '../cell-builder.js';
import { CUT_SHORT, DAMAGED, quoted, type Source, tooLarge } from '../source.js';
import { type DeckElement, DeckLines, type Place } from './deck.js';
import { frameThrough, fromCurvilinear, pointIn } from './frames.js';
import { compose, IDENTITY, rotation, type Transform } from './scene.js';

/** Nodes or elements, by their numbers in an instance or, without one, where the set is defined. */
export interface Members {
  instance: string | undefined;
  numbers: number[];
}

export interface NamedSet {
  name: string;
  isInternal: boolean;
  members: Members[];
}

/** A part, an instance of one, or the model itself. Sets are kept by their names in upper case. */
export class Scope {
  readonly nodes: Map<number, number[]> = new Map();
  readonly elements: Map<number, DeckElement> = new Map();
  readonly nodeSets: Map<string, NamedSet> = new Map();
  readonly elementSets: Map<string, NamedSet> = new Map();
  readonly surfaces: { name: string; sides: [members: Members[], side: string][] }[] = [];
  readonly sections: { set: string; material: string | undefined; place: Place }[] = [];
}

export interface Instance {
  name: string;
  /** Its part, and then what it defines itself. */
  scopes: Scope[];
  transform: Transform;
}

/** By the start of a type's name. The first group is the number of nodes, where the name has it. */
const TYPES: [RegExp, Partial<Record<number, Shape>>][] = [
  [
    /^(?:[A-Z]{0,3}C3D|F3D|SC|CSS|COH3D|GK3D)(\d+)/,
    { 4: 'tetrahedron', 10: 'tetrahedron', 5: 'pyramid', 6: 'prism', 15: 'prism', 8: 'hexahedron', 20: 'hexahedron' },
  ],
  [
    /^(?:D?S|STRI|S?F?M3D|R3D|CP[SE]G?|CG?AX|[AD]C(?:2D|AX))(3|4|6|8|9)/,
    { 3: 'triangle', 6: 'triangle', 4: 'quad', 8: 'quad', 9: 'quad' },
  ],
];
/** Keywords that make or move nodes and elements by a rule. */
const GENERATORS = ['NGEN', 'NFILL', 'NCOPY', 'NMAP', 'ELGEN', 'ELCOPY'];
/** Roughly the memory that a member of a set takes. */
const MEMBER_BYTES = 40;

type Parameters = Map<string, string>;
type OnData = (fields: string[], place: Place) => void;

export class AbaqusDeck {
  readonly model: Scope = new Scope();
  readonly instances: Map<string, Instance> = new Map();
  readonly parts: Map<string, Scope> = new Map();
  otherElements = 0;
  private scope = this.model;
  private inInstance: Instance | undefined;
  private system = IDENTITY;
  private unfinished: Place | undefined;
  /** Our own files put a name as it was in a comment before its set. */
  private originalName: string | undefined;
  private spent = 0;

  constructor(private readonly source: Source) {}

  async read(bytes: Uint8Array): Promise<void> {
    const lines = new DeckLines(bytes, this.source);
    let onData: OnData | undefined;
    for (let line = lines.next(); line !== undefined; line = lines.next()) {
      let text = line.trim();
      if (text.startsWith('**')) this.originalName = /^\*\* (?:REGION|TAG) (.+)/.exec(text)?.[1];
      else if (text.startsWith('*')) {
        while (text.endsWith(',') && /^\s*[a-z][\w ]*=/i.test(lines.peek() ?? '')) text += lines.next();
        const [first, ...rest] = fieldsOf(text.slice(1));
        const keyword = keyOf(first);
        const parameters: Parameters = new Map(
          rest.map((field) => [keyOf(field.split('=')[0]), unquoted(field.replace(/^[^=]*=?/, ''))]),
        );
        // The steps hold no mesh, and may include files that only the solver has.
        if (keyword === 'STEP') break;
        if (keyword !== 'INCLUDE') {
          this.checkFinished();
          onData = this.start(keyword, parameters, lines.place);
        }
        if (parameters.has('INPUT') && (onData || keyword === 'INCLUDE')) await lines.include(parameters.get('INPUT')!);
      } else if (text !== '' && onData) {
        const fields = fieldsOf(text);
        while (fields.at(-1) === '') fields.pop();
        if (fields.length > 0) onData(fields, lines.place);
      }
    }
    this.checkFinished();
  }

  /** Counts against the size limit, since a range or an instance can ask for any number of things. */
  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent > this.source.maxBytes)
      throw tooLarge(this.source.name, 'its sets and instances expand to', this.source.maxBytes);
  }

  private checkFinished(): void {
    this.unfinished?.fail(`has an element with too few nodes; ${CUT_SHORT}`);
  }

  /** Gives what takes the keyword's lines of data. */
  private start(keyword: string, parameters: Parameters, place: Place): OnData | undefined {
    const need = (name: string): string =>
      parameters.get(name) || place.fail(`*${keyword} lacks its ${name}; ${DAMAGED}`);
    if (GENERATORS.includes(keyword))
      place.fail(`makes its mesh by the rule *${keyword}, which cannot be read; save it again from a preprocessor`);
    switch (keyword) {
      case 'NODE':
        return this.startNodes(parameters);
      case 'ELEMENT':
        return this.startElements(need('TYPE').toUpperCase(), parameters);
      case 'NSET':
        return this.startSet('nodeSets', need('NSET'), parameters);
      case 'ELSET':
        return this.startSet('elementSets', need('ELSET'), parameters);
      case 'SURFACE':
        return this.startSurface(need('NAME'), parameters);
      case 'SYSTEM':
        return this.startSystem();
      case 'INSTANCE':
        return this.startInstance(need('NAME'), need('PART'), place);
      case 'PART':
        this.parts.set(need('NAME').toUpperCase(), (this.scope = new Scope()));
        break;
      case 'ENDPART':
      case 'ENDINSTANCE':
        this.scope = this.model;
        this.system = IDENTITY;
        break;
      default:
        if (keyword.endsWith('SECTION') && parameters.has('ELSET'))
          this.scope.sections.push({ set: need('ELSET').toUpperCase(), material: parameters.get('MATERIAL'), place });
    }
    return undefined;
  }

  private setNamed(kind: 'nodeSets' | 'elementSets', name: string, isInternal: boolean = false): NamedSet {
    const [sets, key] = [this.scope[kind], name.toUpperCase()];
    if (!sets.has(key)) sets.set(key, { name: this.originalName ?? name, isInternal, members: [] });
    this.originalName = undefined;
    return sets.get(key)!;
  }

  /** The list to which a block of nodes or elements adds its numbers. */
  private listFor(kind: 'nodeSets' | 'elementSets', name: string | undefined): number[] {
    const numbers: number[] = [];
    if (name) this.setNamed(kind, name).members.push({ instance: undefined, numbers });
    return numbers;
  }

  private startNodes(parameters: Parameters): OnData {
    const list = this.listFor('nodeSets', parameters.get('NSET'));
    const kind = parameters.get('SYSTEM')?.toUpperCase()[0];
    return ([number, x, y, z], place) => {
      let point = [place.real(x), place.real(y), place.real(z)];
      // The last of Abaqus's spherical coordinates is the elevation above the plane of x and y.
      if (kind === 'S') point = [point[0], 90 - point[2], point[1]];
      point = fromCurvilinear(point, kind);
      list.push(place.integer(number));
      this.scope.nodes.set(list.at(-1)!, this.system === IDENTITY ? point : pointIn(this.system, point));
    };
  }

  private startElements(type: string, parameters: Parameters): OnData {
    const list = this.listFor('elementSets', parameters.get('ELSET'));
    const [pattern, shapes] = TYPES.find(([names]) => names.test(type)) ?? [];
    const count = Number(pattern?.exec(type)![1]);
    const shape = shapes?.[count];
    let numbers: number[] = [];
    return (fields, place) => {
      if (!shape) {
        if (/C3D/.test(type)) place.fail(`has solids of the type ${quoted(type)}; save it with ordinary elements`);
        this.otherElements++;
        return;
      }
      for (const field of fields) numbers.push(place.integer(field));
      this.unfinished = numbers.length <= count ? place : undefined;
      if (this.unfinished) return;
      if (numbers.length > count + 1)
        this.source.warn(
          `lists more than ${count} nodes for elements of the type ${quoted(type)}; the rest were left out`,
        );
      const nodes = numbers.slice(1, count + 1);
      list.push(numbers[0]);
      this.scope.elements.set(numbers[0], {
        shape,
        nodes: nodes.includes(0) ? nodes.slice(0, CORNER_COUNTS[shape]) : nodes,
        place,
      });
      numbers = [];
    };
  }

  private startSet(kind: 'nodeSets' | 'elementSets', name: string, parameters: Parameters): OnData {
    const { members } = this.setNamed(kind, name, parameters.has('INTERNAL'));
    const instance = parameters.get('INSTANCE')?.toUpperCase();
    const numbers: number[] = [];
    members.push({ instance, numbers });
    return (fields, place) => {
      if (parameters.has('GENERATE')) {
        const [first, last, step] = [place.integer(fields[0]), place.integer(fields[1]), place.integer(fields[2], 1)];
        if (step < 1) place.fail(`has a range whose step is ${step}; ${DAMAGED}`);
        this.spend(MEMBER_BYTES * Math.max((last - first) / step, 0));
        for (let number = first; number <= last; number += step) numbers.push(number);
        return;
      }
      for (const field of fields.filter(Boolean)) {
        if (/^\d+$/.test(field)) numbers.push(Number(field));
        else for (const more of this.membersOf(kind, field, place, instance)) members.push(more);
      }
    };
  }

  /** What a field of a set or a surface stands for: a number or a set, either of which may follow an instance's name. */
  private membersOf(kind: 'nodeSets' | 'elementSets', field: string, place: Place, instance?: string): Members[] {
    const key = unquoted(field).toUpperCase();
    if (/^\d+$/.test(key)) return [{ instance, numbers: [Number(key)] }];
    const scopes = instance ? (this.instances.get(instance)?.scopes ?? []) : this.visibleScopes();
    const sets = scopes.flatMap((scope) => scope[kind].get(key)?.members ?? []);
    this.spend(sets.reduce((sum, { numbers }) => sum + MEMBER_BYTES * (1 + numbers.length), 0));
    if (scopes.some((scope) => scope[kind].has(key)))
      return sets.map((one) => ({ ...one, instance: one.instance ?? instance }));
    const [, owner, rest] = /^"?([^".]+)"?\.(.+)$/.exec(field) ?? [];
    if (!instance && this.instances.has(owner?.toUpperCase()))
      return this.membersOf(kind, rest, place, owner.toUpperCase());
    return place.fail(`refers to the set ${quoted(field)}, which it has not defined; ${DAMAGED}`);
  }

  private visibleScopes(): Scope[] {
    return this.inInstance?.scopes[1] === this.scope ? this.inInstance.scopes : [this.scope];
  }

  private startSurface(given: string, parameters: Parameters): OnData | undefined {
    const type = parameters.get('TYPE')?.toUpperCase() ?? 'ELEMENT';
    if (type === 'NODE') {
      const { members } = this.setNamed('nodeSets', given);
      return ([field], place) => this.membersOf('nodeSets', field, place).forEach((more) => members.push(more));
    }
    if (type !== 'ELEMENT' || parameters.has('COMBINE')) {
      this.source.warn(`its surface ${quoted(given)}, which is not given by sides of elements, was left out`);
      return undefined;
    }
    const sides: [Members[], string][] = [];
    this.scope.surfaces.push({ name: this.scope.nodeSets.get(given.toUpperCase())?.name ?? given, sides });
    return ([field, side = ''], place) => sides.push([this.membersOf('elementSets', field, place), side.toUpperCase()]);
  }

  /** An origin, a point on the x axis, and a point in the plane of x and y; what is missing stays as it is globally. */
  private startSystem(): OnData {
    const values: number[] = [];
    this.system = IDENTITY;
    return (fields, place) => {
      for (const field of fields.slice(0, 6)) values.push(place.real(field));
      const [origin, onX, inPlane] = [0, 3, 6].map((at) => [0, 1, 2].map((k) => values[at + k] ?? 0));
      const x = values.length > 3 ? onX.map((value, k) => value - origin[k]) : [1, 0, 0];
      if (values.length <= 6) x[2] = 0;
      const y = values.length > 6 ? inPlane.map((value, k) => value - origin[k]) : [-x[1], x[0], 0];
      this.system = frameThrough(origin, x, y);
    };
  }

  /** A first line moves the instance, and a second then turns it about the axis through two points. */
  private startInstance(name: string, partName: string, place: Place): OnData {
    const part =
      this.parts.get(partName.toUpperCase()) ??
      place.fail(`refers to the part ${quoted(partName)}, which it has not defined; ${DAMAGED}`);
    const instance = (this.inInstance = { name, scopes: [part, (this.scope = new Scope())], transform: IDENTITY });
    this.instances.set(name.toUpperCase(), instance);
    const moveBy = (by: number[]): Transform => [...IDENTITY.slice(0, 9), ...by];
    return (fields, at) => {
      const values = Array.from({ length: 7 }, (_, i) => at.real(fields[i]));
      const from = values.slice(0, 3);
      const turn = rotation(
        from.map((x, k) => values[3 + k] - x),
        values[6],
      );
      const step = fields.length > 3 ? compose(moveBy(from), compose(turn, moveBy(from.map((x) => -x)))) : moveBy(from);
      instance.transform = compose(step, instance.transform);
    };
  }
}

function fieldsOf(text: string): string[] {
  const fields = text.includes('"')
    ? (`${text},`.match(/("[^"]*"|[^,"])*,/g) ?? ['']).map((field) => field.slice(0, -1))
    : text.split(',');
  return fields.map((field) => field.trim());
}

/** Keywords and parameters may be in any case, and have blanks anywhere. */
function keyOf(text: string): string {
  return text.replace(/\s/g, '').toUpperCase();
}

function unquoted(text: string): string {
  return text.trim().replace(/^"([^"]*)"$/, '$1');
}

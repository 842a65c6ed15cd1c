import { concatenate } from '../bytes.js';
import { List } from '../lists.js';
import { Scanner } from '../scanner.js';
import { DAMAGED, grouped, quoted, Source, unescaped } from '../source.js';
import { MAX_DEPTH } from './scene.js';
import { type Attributes, parseXml } from './xml.js';

export class Element {
  readonly children: Element[] = [];
  /** Its text, in the pieces between comments. */
  readonly text: Uint8Array[] = [];
  private readonly firstByName = new Map<string, Element>();
  private values: Float64Array | undefined;

  constructor(
    readonly name: string,
    readonly attributes: Attributes,
    readonly parent: Element | undefined,
    private readonly line: number,
    private readonly source: Source,
  ) {
    parent?.children.push(this);
    if (!parent?.child(name)) parent?.firstByName.set(name, this);
  }

  fail(cause: string): never {
    return this.source.fail(`${this.place} ${cause}`);
  }

  child(name: string): Element | undefined {
    return this.firstByName.get(name);
  }

  all(name: string): Element[] {
    return this.children.filter((child) => child.name === name);
  }

  /** An attribute that is a count or an offset. */
  whole(name: string, fallback: number): number {
    const value = Number(this.attributes[name] ?? fallback);
    return Number.isSafeInteger(value) && value >= 0 ? value : this.fail(`has no whole number for ${name}; ${DAMAGED}`);
  }

  /** The numbers in its text. Blanks part them, so a comma is that of an exporter in a foreign locale. */
  numbers(count?: number): Float64Array {
    if (!this.values) {
      const place = new Source(`${this.source.name}: ${this.place}`, this.source.options, this.source.warnings);
      const scanner = new Scanner(concatenate(this.text), place, { decimalComma: true });
      const values = new List(Float64Array, 16);
      while (scanner.more()) values.push(scanner.number());
      this.values = values.toArray();
    }
    if (count === undefined || this.values.length === count) return this.values;
    return this.fail(`has ${grouped(this.values.length)} numbers instead of ${count}; ${DAMAGED}`);
  }

  private get place(): string {
    return `line ${grouped(this.line)}: the element ${quoted(this.name)}`;
  }
}

/** The tree of a COLLADA file, whose elements refer to each other by id. */
export class ColladaDocument {
  readonly root: Element;
  private readonly byId = new Map<string, Element[]>();

  constructor(
    bytes: Uint8Array,
    readonly source: Source,
  ) {
    const path = [new Element('', {}, undefined, 0, source)];
    parseXml(bytes, source, {
      open: (name, attributes, fail, line) => {
        if (path.length > 2 * MAX_DEPTH) fail(`its elements nest more than ${2 * MAX_DEPTH} deep; ${DAMAGED}`);
        const element = new Element(name, attributes, path.at(-1), line, source);
        path.push(element);
        const { id } = attributes;
        if (id !== undefined) (this.byId.get(id) ?? this.byId.set(id, []).get(id)!).push(element);
      },
      close: () => path.pop(),
      data: (text) => path.at(-1)!.text.push(text),
    });
    this.root = path[0].children[0];
  }

  library(plural: string, name: string): Element[] {
    return this.root.all(`library_${plural}`).flatMap((library) => library.all(name));
  }

  /** Exporters repeat ids, so of several the one is taken that lies in `scope`, or failing that is called `name`. */
  find(url: string, scope?: Element, name?: string): Element | undefined {
    const id = url.replace(/^#/, '');
    const found = this.byId.get(id) ?? this.byId.get(unescaped(id)) ?? [];
    if (found.length < 2) return found[0];
    const inScope = scope?.children
      .flatMap((child) => [child, ...child.children])
      .find((one) => one.attributes.id === id);
    return inScope ?? found.find((one) => one.name === name) ?? found[0];
  }

  /** The element that an attribute refers to. */
  target(owner: Element, attribute: string, scope?: Element): Element {
    const url = owner.attributes[attribute] ?? '';
    const advice = /^[^#]+#/.test(url) ? 'export the model as one file' : DAMAGED;
    return (
      this.find(url, scope, owner.name.replace('instance_', '')) ??
      owner.fail(`refers to ${quoted(url)}, which is not in the file; ${advice}`)
    );
  }
}

// An SVG file as a tree. Nothing is fetched or run.
import { TetsmithError } from '../../base/errors.js';
import { type Attributes, parseXml } from '../readers/xml.js';
import { type Source, grouped, quoted, unescaped } from '../source.js';
import { MOST_DEPTH, tooDeep } from './limits.js';

/** What the entities of one file may expand to, in characters. */
const MOST_ENTITY_TEXT = 2e7;

export interface SvgElement {
  name: string;
  attributes: Attributes;
  parent: SvgElement | undefined;
  children: SvgElement[];
  /** Only for a style sheet. */
  text: string;
  /** Its own properties: from its attributes, the style sheets and its `style`. */
  style: Map<string, string>;
}

export class SvgDocument {
  /** In the order of the file, the root first. */
  readonly elements: SvgElement[] = [];
  private readonly byId: Map<string, SvgElement> = new Map();

  constructor(
    bytes: Uint8Array,
    readonly source: Source,
  ) {
    const open: SvgElement[] = [];
    parseXml(bytes, source, {
      entities: (doctype) => entitiesOf(doctype, source),
      open: (name, attributes) => {
        if (open.length > MOST_DEPTH) throw tooDeep(source, 'elements');
        const element = { name, attributes, parent: open.at(-1), children: [], text: '', style: new Map() };
        open.at(-1)?.children.push(element);
        open.push(element);
        this.elements.push(element);
        const id = attributes.id ?? attributes['xml:id'];
        if (id !== undefined && !this.byId.has(id)) this.byId.set(id, element);
      },
      close: () => open.pop(),
      text: (text) => open.at(-1)?.name === 'style' && (open.at(-1)!.text += text),
    });
    if (this.elements[0]?.name !== 'svg') source.fail('is XML, but its root is not <svg>');
  }

  /** The element that `#id` or `url(#id)` names in this file. */
  find(reference: string | undefined): SvgElement | undefined {
    const id = /^\s*(?:url\(\s*["']?)?#([^"')]+)/.exec(reference ?? '')?.[1].trim();
    return id === undefined ? undefined : (this.byId.get(id) ?? this.byId.get(unescaped(id)));
  }
}

export function hrefOf({ attributes }: SvgElement): string | undefined {
  return attributes.href ?? attributes[Object.keys(attributes).find((key) => key.endsWith(':href')) ?? 'href'];
}

/** The entities that a doctype declares. Each is expanded when it is used, and counted. */
function entitiesOf(doctype: string, source: Source): Map<string, () => string> {
  const declared = new Map<string, string | undefined>();
  for (const [, name, double, single] of doctype.matchAll(/<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')?/g))
    if (!declared.has(name)) declared.set(name, double ?? single);
  const known = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
  let spent = 0;
  const expand = (name: string, depth: number): string => {
    if (depth > MOST_DEPTH) throw tooDeep(source, 'entities');
    const code = /^#(x[\da-f]{1,5}|\d{1,6})$/i.exec(name)?.[1];
    if (code) return String.fromCodePoint(Number(code.replace(/^x/i, '0x')));
    if (!known.has(name)) {
      const value = declared.get(name) ?? source.fail(`uses the entity ${quoted(name)}, whose text is not in the file`);
      if (value.includes('<')) source.fail(`has elements in the entity ${quoted(name)}; save it as plain SVG`);
      known.set(
        name,
        value.replace(/&([^\s&;]+);/g, (_, inner: string) => expand(inner, depth + 1)),
      );
    }
    const text = known.get(name)!;
    if ((spent += text.length) <= MOST_ENTITY_TEXT) return text;
    const limit = `the limit of ${grouped(MOST_ENTITY_TEXT)} characters`;
    throw new TetsmithError('too-large', `${source.name}: its entities expand to more than ${limit}`);
  };
  return new Map(Array.from(declared.keys(), (name) => [name, () => expand(name, 0)]));
}

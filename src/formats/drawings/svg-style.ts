// The cascade, inheritance, and what a paint is called.
import { colord, extend } from 'colord';
import names from 'colord/plugins/names';
import { quoted } from '../source.js';
import { type SvgDocument, type SvgElement, hrefOf } from './svg-document.js';
import type { Declaration } from './svg-sheets.js';

extend([names as unknown as Parameters<typeof extend>[0][0]]);

const INHERITED = ['fill', 'fill-rule', 'fill-opacity', 'stroke', 'clip-rule', 'visibility', 'color', 'font-size'];
const PROPERTIES = new Set([
  ...INHERITED,
  'display',
  'opacity',
  'clip-path',
  'mask',
  'overflow',
  'stop-color',
  'transform',
  'transform-origin',
  'transform-box',
]);

/** The inherited properties in force, custom ones included. */
export type Inherited = ReadonlyMap<string, string>;

/** Fills in the `style` of every element. */
export async function cascade({ elements, source }: SvgDocument): Promise<void> {
  const sheets = elements.filter(
    ({ name, attributes }) => name === 'style' && /^(text\/css)?$/i.test(attributes.type ?? ''),
  );
  const text = sheets.map((sheet) => sheet.text).join('\n');
  const matched = text.trim() ? (await import('./svg-sheets.js')).matchSheets(text, elements, source) : undefined;
  for (const element of elements) {
    const { attributes, style } = element;
    for (const name in attributes) if (PROPERTIES.has(name)) style.set(name, attributes[name]!.trim());
    const declarations = [...(matched?.get(element) ?? []), ...declarationsIn(attributes.style ?? '')];
    for (const { property, value } of declarations.sort((a, b) => Number(a.isImportant) - Number(b.isImportant))) {
      const name = property.startsWith('--') ? property : property.toLowerCase();
      if (PROPERTIES.has(name) || name.startsWith('--')) style.set(name, value.trim());
    }
  }
}

function declarationsIn(text: string): Declaration[] {
  return text
    .replace(/\/\*[^]*?(\*\/|$)/g, '')
    .split(';')
    .map((part) => {
      const [property, ...rest] = part.split(':');
      const [value, priority] = rest.join(':').split('!');
      return { property: property.trim(), value, isImportant: priority !== undefined };
    });
}

export function inherit(above: Inherited, { style }: SvgElement): Inherited {
  const own = [...style].filter(
    ([name, value]) => (INHERITED.includes(name) || name.startsWith('--')) && !/^(inherit|unset|)$/.test(value),
  );
  if (own.length === 0) return above;
  const properties = new Map([...above, ...own]);
  for (const [name, value] of own) {
    const [, variable, fallback] = /^var\(\s*(--[\w-]+)\s*(?:,(.*))?\)$/.exec(value) ?? [];
    const resolved = variable && (properties.get(variable) ?? fallback?.trim() ?? above.get(name));
    if (resolved) properties.set(name, resolved);
    else if (variable) properties.delete(name);
  }
  return properties;
}

/** What an element inherits where it stands in the file. */
export function inheritedAt(element: SvgElement | undefined): Inherited {
  return element ? inherit(inheritedAt(element.parent), element) : new Map();
}

/**
 * `#rrggbb` for a colour, the first and last colour of a gradient, or the id of a pattern. Nothing for a paint that
 * does not show.
 */
export function paintName(paint: string, properties: Inherited, document: SvgDocument): string | undefined {
  const [, reference, fallback] = /^(url\([^)]*\))\s*(.*)$/.exec(paint) ?? [];
  if (reference) {
    const server = document.find(reference);
    if (server?.name === 'pattern') return server.attributes.id;
    if (server?.name.endsWith('Gradient')) return gradientName(server, document);
    if (!fallback) document.source.warn('has paints that refer to nothing in the file, and so paint nothing');
    return fallback && !fallback.startsWith('url') ? paintName(fallback, properties, document) : undefined;
  }
  const word = (/^currentcolor$/i.test(paint) ? (properties.get('color') ?? 'black') : paint).replace(
    /\s+icc-color.*/,
    '',
  );
  if (/^(none|context-\w+)$/i.test(word)) return undefined;
  const colour = colord(word.toLowerCase());
  if (!colour.isValid())
    document.source.warn(`has the colour ${quoted(word)}, which is not known and was taken for black`);
  return colour.alpha() === 0 ? undefined : colour.alpha(1).toHex();
}

function gradientName(first: SvgElement, document: SvgDocument): string | undefined {
  const seen = new Set([first]);
  for (const gradient of seen) {
    const stops = gradient.children.filter(({ name }) => name === 'stop');
    const colourOf = (stop: SvgElement): string =>
      paintName(stop.style.get('stop-color')?.replace(/^url.*/, '') || 'black', inheritedAt(stop), document) ?? 'clear';
    if (stops.length > 0) return [...new Set([colourOf(stops[0]), colourOf(stops.at(-1)!)])].join('-');
    seen.add(document.find(hrefOf(gradient)) ?? gradient);
  }
  return undefined;
}

/** In a mask, a dark paint hides what is under it. */
export function isDark(name: string): boolean {
  return /^#\w{6}$/.test(name) && colord(name).brightness() < 0.5;
}

import { SaxesParser } from 'saxes';
import { latin1 } from '../bytes.js';
import { CUT_SHORT, DAMAGED, grouped, type Source } from '../source.js';

const PIECE_BYTES = 1 << 20;
const [LINE_FEED, OPENING, CLOSING] = [10, 60, 62];

export type Attributes = Record<string, string | undefined>;

/** Ends the reading with the line in front of `cause`. */
export type Fail = (cause: string) => never;

export interface XmlHandlers {
  /** `name` has no namespace prefix. */
  open(name: string, attributes: Attributes, fail: Fail, line: number): void;
  close?(name: string): void;
  /** Also what is in a CDATA section. */
  text?(text: string): void;
  /** Takes the text between tags in place of `text`, undecoded, since an array may be longer than a string can be. */
  data?(bytes: Uint8Array): void;
  /** What each entity that a doctype declares stands for. */
  entities?(doctype: string): Map<string, () => string>;
}

/** Streams through a document. saxes fetches nothing, and on its own expands no entity but XML's five. */
export function parseXml(bytes: Uint8Array, source: Source, handlers: XmlHandlers): void {
  const parser = new SaxesParser();
  const fail: Fail = (cause) => source.fail(`line ${grouped(parser.line)}: ${cause}`);
  const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
  let advice = DAMAGED;
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '').replace(/\p{C}/gu, '?');
    fail(`is not well-formed XML (${cause.slice(0, 80)}); ${advice}`);
  });
  let isAfterTag: boolean;
  let depth = 0;
  parser.on('opentag', (tag) => {
    depth++;
    isAfterTag = true;
    handlers.open(localName(tag.name), tag.attributes, fail, parser.line);
  });
  parser.on('closetag', (tag) => {
    isAfterTag = --depth > 0;
    handlers.close?.(localName(tag.name));
  });
  parser.on('comment', () => (isAfterTag = depth > 0));
  if (handlers.text) parser.on('text', handlers.text);
  parser.on('cdata', (text) => (handlers.data ? handlers.data(new TextEncoder().encode(text)) : handlers.text?.(text)));
  parser.on('doctype', (doctype) => {
    for (const [name, get] of handlers.entities?.(doctype) ?? []) Object.defineProperty(parser.ENTITIES, name, { get });
  });

  const decoder = decoderFor(bytes);
  const next = (byte: number, from: number): number => (bytes.indexOf(byte, from) + 1 || bytes.length + 1) - 1;
  for (let at = Math.max(bytes.indexOf(OPENING), 0), end; at < bytes.length; at = end) {
    end = at + PIECE_BYTES;
    if (handlers.data) end = at + (bytes.subarray(at, end).indexOf(CLOSING) + 1 || PIECE_BYTES);
    isAfterTag = false;
    parser.write(decoder.decode(bytes.subarray(at, end), { stream: true }));
    if (!handlers.data || !isAfterTag) continue;
    const data = bytes.subarray(end, (end = next(OPENING, end)));
    for (let i = data.indexOf(LINE_FEED); i >= 0; i = data.indexOf(LINE_FEED, i + 1)) parser.line++;
    handlers.data(data);
  }
  advice = CUT_SHORT;
  parser.close();
}

/** UTF-16 was turned into UTF-8 before, whatever the declaration still says. */
function decoderFor(bytes: Uint8Array): TextDecoder {
  const declared = /<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(latin1(bytes.subarray(0, 200)));
  try {
    return new TextDecoder(declared?.[1]);
  } catch {
    return new TextDecoder();
  }
}

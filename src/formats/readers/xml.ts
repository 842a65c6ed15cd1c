import { SaxesParser } from 'saxes';
import { latin1 } from '../bytes.js';
import { CUT_SHORT, DAMAGED, grouped, type Source } from '../source.js';

const PIECE_BYTES = 1 << 20;

export type Attributes = Record<string, string | undefined>;

/** Ends the reading with the line in front of `cause`. */
export type Fail = (cause: string) => never;

export interface XmlHandlers {
  /** `name` has no namespace prefix. */
  open(name: string, attributes: Attributes, fail: Fail): void;
  close?(name: string): void;
  text?(text: string): void;
}

/** Streams through a document. saxes expands no entity but XML's own five, and fetches nothing. */
export function parseXml(bytes: Uint8Array, source: Source, handlers: XmlHandlers): void {
  const parser = new SaxesParser();
  const fail: Fail = (cause) => source.fail(`line ${grouped(parser.line)}: ${cause}`);
  const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
  let advice = DAMAGED;
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '').replace(/\p{C}/gu, '?');
    fail(`is not well-formed XML (${cause.slice(0, 80)}); ${advice}`);
  });
  parser.on('opentag', (tag) => handlers.open(localName(tag.name), tag.attributes, fail));
  parser.on('closetag', (tag) => handlers.close?.(localName(tag.name)));
  if (handlers.text) parser.on('text', handlers.text);

  const decoder = decoderFor(bytes);
  const start = Math.max(bytes.indexOf('<'.charCodeAt(0)), 0);
  for (let at = start; at < bytes.length; at += PIECE_BYTES) {
    parser.write(decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true }));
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

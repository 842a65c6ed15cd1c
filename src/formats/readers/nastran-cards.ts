import { indexOfText } from '../bytes.js';
import { CUT_SHORT, type Source } from '../source.js';
import { DeckLines, type Place } from './deck.js';

export interface Card {
  /** In upper case, without the star of the large form. */
  name: string;
  /** Eight for each small line, and four for each large one. */
  fields: string[];
  place: Place;
}

const [SMALL, LARGE, DATA_END] = [8, 16, 72];

/** Goes through the bulk data of a deck, in small, large and free field, and through its comments. */
export async function readCards(
  bytes: Uint8Array,
  source: Source,
  onCard: (card: Card) => void,
  onComment: (text: string) => void,
): Promise<void> {
  const lines = new DeckLines(bytes, source);
  // A file that is made to be included has bulk data alone.
  let isBulk = !['BEGIN BULK', 'begin bulk'].some((text) => startsLine(bytes, text));
  let card: Card | undefined;
  let comments: string[] = [];
  const endCard = (): void => {
    if (card) onCard(card);
    card = undefined;
    comments.forEach((comment) => onComment(comment));
    comments = [];
  };
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (/^\s*\$/.test(line)) comments.push(line.trim());
    let text = line.replace(/\$.*/s, '').trimEnd();
    if (/^\s*begin\s+(bulk\s*)?(super|sebulk|module)/i.test(text))
      lines.place.fail('has superelements or modules, which cannot be read; export the mesh as plain bulk data');
    if (/^\s*begin\s+bulk/i.test(text)) isBulk = true;
    else if (!isBulk || text === '') continue;
    else if (/^\s*enddata/i.test(text)) return endCard();
    else if (/^\s*include\b/i.test(text)) {
      while (text.split("'").length === 2)
        text += (lines.next() ?? lines.place.fail(`ends in a file's name; ${CUT_SHORT}`)).trim();
      await lines.include(text.replace(/^\s*include\s*['"]?|['"]$/gi, ''));
    } else {
      const [first, ...fields] = fieldsOf(text);
      if (first === '' || /^[+*]/.test(first)) fields.forEach((field) => card?.fields.push(field));
      else {
        if (first.startsWith('=')) lines.place.fail('repeats cards with "=", which cannot be read; export it again');
        endCard();
        card = { name: first.replace('*', '').trim().toUpperCase(), fields, place: lines.place };
      }
    }
  }
  endCard();
  if (startsLine(bytes, 'CEND')) source.warn('has no ENDDATA, so it may be cut short');
}

function startsLine(bytes: Uint8Array, text: string): boolean {
  for (let at = indexOfText(bytes, text); at >= 0; at = indexOfText(bytes, text, at + 1))
    if (at === 0 || bytes[at - 1] === 10 || bytes[at - 1] === 13) return true;
  return false;
}

/** The name or continuation mark, and then a full line of data, without the mark at its end. */
function fieldsOf(text: string): string[] {
  const isFree = text.includes(',');
  // Tabs go to the next field.
  const line = isFree
    ? text
    : text.replace(/([^\t]*)\t/g, (_, field: string) => field.padEnd(SMALL * (1 + Math.floor(field.length / SMALL))));
  const first = isFree ? line.slice(0, line.indexOf(',')) : line.slice(0, SMALL);
  const width = first.includes('*') ? LARGE : SMALL;
  const count = (DATA_END - SMALL) / width;
  let fields = line
    .split(',')
    .slice(1)
    .map((field) => field.trim());
  if (!isFree)
    fields = Array.from({ length: count }, (_, i) => line.slice(SMALL + width * i, SMALL + width * (i + 1)).trim());
  else if (fields.length === count + 1 && !/^[-.\d]/.test(fields[count])) fields.pop();
  else if (/^[+*]([^\d.]|$)/.test(fields.at(-1)!)) fields.pop();
  while (fields.length < count) fields.push('');
  return [first.trim(), ...fields];
}

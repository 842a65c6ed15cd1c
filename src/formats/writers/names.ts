/** CalculiX, the strictest reader, takes 80 characters of a name and adds a few. */
const WORD_LENGTH = 70;

/** A name that cannot end its line or hide in it. */
export function oneLine(name: string): string {
  return name.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu, ' ').trim() || '_';
}

/** A name as the value of an XML attribute. */
export function xmlText(name: string): string {
  return oneLine(name).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The longest start of a name that fits in so many bytes of UTF-8. */
export function truncated(name: string, bytes: number): string {
  return name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(bytes)).read);
}

/** A name as one word of ASCII letters, digits and `_`, which is what solvers' dictionaries take. `kind` goes before a digit. */
export function asciiWord(name: string, kind: string): string {
  const unaccented = name.normalize('NFKD').replace(/\p{M}/gu, '');
  const words = unaccented.match(/[A-Za-z0-9]+/g) ?? [];
  return (/^[A-Za-z]/.test(words[0] ?? '') ? words : [kind, ...words]).join('_').slice(0, WORD_LENGTH);
}

/** A name for OBJ and STL, where a space would start a second group, a hash a comment, and a backslash could join lines. */
export function asWord(name: string): string {
  return oneLine(name).replace(/[\s#\\]/g, '_');
}

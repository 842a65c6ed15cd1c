/** The fewest letters to insert, delete, replace or swap with a neighbour, to turn one word into another. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}

/** No real name is longer, and the time grows with the length. */
const MOST_LETTERS = 100;

/** The candidate that is spelt most like a word, whatever the case, dashes and underscores; and how many edits away. */
export function nearestWord(word: string, candidates: readonly string[]): { word: string; edits: number } {
  const plain = (text: string): string => text.slice(0, MOST_LETTERS).toLowerCase().replace(/[-_]/g, '');
  return candidates
    .map((candidate) => ({ word: candidate, edits: editDistance(plain(word), plain(candidate)) }))
    .reduce((best, next) => (next.edits < best.edits ? next : best));
}

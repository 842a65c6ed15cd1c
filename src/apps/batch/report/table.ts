// The report's script. It is embedded as compiled, so it may import nothing but types.

export type Cell = string | number | null;

/** The page's data. The second cell of a row is `done`, or the cause of the failure. After the last comes a PNG in base64. */
export interface Table {
  columns: { title: string; isText: boolean }[];
  rows: Cell[][];
}

/** A page of rows is drawn at once, which keeps sorting instant at any size. */
const PAGE = 100;

const element = <T extends HTMLElement>(selector: string): T => document.querySelector<T>(selector)!;
const { columns, rows }: Table = JSON.parse(element('#data').textContent!);
const collator = new Intl.Collator('en', { numeric: true });
const hasFailed = (row: Cell[]): boolean => row[1] !== 'done';
let first = 0;

function textOf(cell: Cell): string {
  if (typeof cell !== 'number') return cell ?? '';
  if (Number.isInteger(cell)) return cell.toLocaleString('en');
  return Math.abs(cell) < 1e-3 ? cell.toExponential(1) : String(Number(cell.toPrecision(3)));
}

function draw(): void {
  const wanted = element<HTMLInputElement>('#filter').value.toLowerCase();
  const shown = rows.filter((row) =>
    row.some((cell, i) => i < columns.length && typeof cell === 'string' && cell.toLowerCase().includes(wanted)),
  );
  const body = element<HTMLTableSectionElement>('tbody');
  body.replaceChildren();
  for (const row of shown.slice(first, first + PAGE)) {
    const line = body.insertRow();
    line.classList.toggle('failed', hasFailed(row));
    columns.forEach((_, i) => Object.assign(line.insertCell(), { textContent: textOf(row[i]), className: classOf(i) }));
    const picture = row[columns.length];
    if (picture)
      line.cells[0].prepend(Object.assign(new Image(), { src: `data:image/png;base64,${picture}`, alt: '' }));
  }
  const last = Math.min(shown.length, first + PAGE);
  element('output').textContent =
    last > 0 ? `${textOf(first + 1)} to ${textOf(last)} of ${textOf(shown.length)}` : 'no match';
  element<HTMLButtonElement>('#previous').disabled = first === 0;
  element<HTMLButtonElement>('#next').disabled = last === shown.length;
}

function classOf(column: number): string {
  return columns[column].isText ? 'text' : '';
}

function turnTo(row: number): void {
  first = row;
  draw();
}

/** Empty cells come last either way, and by status the failures come first. */
function sortBy(column: number, heading: HTMLElement): void {
  const sign = heading.ariaSort === 'ascending' ? -1 : 1;
  for (const other of heading.parentElement!.children) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? 'ascending' : 'descending';
  rows.sort((p, q) => {
    const [a, b] = [p[column], q[column]];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    if (column === 1 && hasFailed(p) !== hasFailed(q)) return hasFailed(p) ? -sign : sign;
    return sign * (typeof a === 'number' ? a - Number(b) : collator.compare(a, String(b)));
  });
  turnTo(0);
}

const headings = columns.map(({ title }, column) => {
  const heading = Object.assign(document.createElement('th'), { className: classOf(column), scope: 'col' });
  heading.append(Object.assign(document.createElement('button'), { textContent: title }));
  heading.addEventListener('click', () => sortBy(column, heading));
  return heading;
});
element('thead tr').append(...headings);
element('#filter').addEventListener('input', () => turnTo(0));
element('#previous').addEventListener('click', () => turnTo(first - PAGE));
element('#next').addEventListener('click', () => turnTo(first + PAGE));
sortBy(1, headings[1]);

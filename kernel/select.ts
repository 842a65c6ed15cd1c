/** The chosen rows, in the order given, of a table that has `width` numbers a row. */
export function select(table: Float64Array, width: number, rows: ArrayLike<number>): Float64Array {
  const selected = new Float64Array(width * rows.length);
  for (let i = 0; i < rows.length; i++)
    for (let k = 0; k < width; k++) selected[width * i + k] = table[width * rows[i] + k];
  return selected;
}

/**
 * V8 compiles a field that has never changed as a constant, and at its first change throws away all code that reads it.
 * For an array that grows only once the work is under way, that is the hottest code there is. So these fields, each an
 * array, a number or a flag, are changed and changed back while there is nothing to throw away.
 */
export function expectChanges(object: object, ...names: string[]): void {
  const fields = object as Record<string, Int32Array | number | boolean>;
  for (const name of names) {
    const value = fields[name];
    fields[name] = typeof value === 'object' ? value.subarray() : typeof value === 'number' ? value + 1 : !value;
    fields[name] = value;
  }
}

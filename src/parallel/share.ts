// Takes data across to another thread. The search structures are flat arrays that no query writes to, apart from small
// scratch arrays, so the large ones go into shared memory and the small ones are copied for each thread.
import { Creases } from '../../envelope/creases.js';
import { InputSurface } from '../../envelope/input-surface.js';
import { TriangleTree } from '../../envelope/triangle-tree.js';
import { WindingNumber } from '../../envelope/winding.js';
import { CoverageSamples } from '../../envelope/coverage-samples.js';
import { type NumberArray, type NumberKind, allocate, isShared } from '../../kernel/arrays.js';

/** The classes whose instances keep their methods when they cross, by a name that both threads know. */
const CLASSES: Record<string, abstract new (...args: never[]) => object> = {
  Creases,
  InputSurface,
  TriangleTree,
  WindingNumber,
  CoverageSamples,
};
/** No scratch array is as large as this many bytes. */
const LEAST_SHARED = 4096;

/** Adds classes to those. Call it where they are declared, so that a thread that loads a task knows its classes. */
export function shareClasses(classes: typeof CLASSES): void {
  Object.assign(CLASSES, classes);
}

const hasFields = (value: unknown): value is object =>
  typeof value === 'object' &&
  value !== null &&
  !ArrayBuffer.isView(value) &&
  !Array.isArray(value) &&
  !(value instanceof Map);

const mapFields = (value: object, change: (field: unknown) => unknown): object =>
  Object.fromEntries(Object.entries(value).map(([name, field]) => [name, change(field)]));

/** A form of a value that survives being posted, with its large arrays in shared memory. */
export function share(value: unknown): unknown {
  if (hasFields(value)) {
    const kind = Object.keys(CLASSES).find((name) => value instanceof CLASSES[name]);
    return { kind, fields: mapFields(value, share) };
  }
  if (!ArrayBuffer.isView(value)) return value;
  const array = value as NumberArray;
  if (isShared(array)) return array;
  if (array.byteLength < LEAST_SHARED) return array.slice();
  const copy = allocate(array.constructor as NumberKind<NumberArray>, array.length, true);
  copy.set(array);
  return copy;
}

/** The value that `share` was given. */
export function revive(shared: unknown): unknown {
  if (!hasFields(shared)) return shared;
  const { kind, fields } = shared as { kind?: string; fields: object };
  return Object.assign(kind ? Object.create(CLASSES[kind].prototype) : {}, mapFields(fields, revive));
}

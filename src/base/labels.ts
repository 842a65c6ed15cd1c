import type { Labels } from './types.js';

export const UNNAMED_FACE = 'boundary';
export const UNNAMED_BODY = 'solid';
/** The tag of faces between two regions for which a file gives none. */
export const INTERFACE = 'interface';

/** Whether a tag's name says that, to a flow, it is no wall. */
export function namesOpening(name: string): boolean {
  return /inlet|outlet|inflow|outflow|opening|far_?field|symmetry/i.test(name);
}

/** Whether a tag is the one that tetsmith gives to the faces that close holes. */
export function isHoleName(name: string): boolean {
  return /^hole_*$/.test(name);
}

export function oneLabel(count: number, name: string): Labels {
  return { ids: new Uint32Array(count), names: [name] };
}

/** The same names and numbers, in arrays of their own, for other items. */
export function relabelled(
  { names, numbers }: { names: readonly string[]; numbers?: readonly number[] },
  ids: Uint32Array,
): Labels {
  return { ids, names: [...names], ...(numbers && { numbers: [...numbers] }) };
}

/**
 * The number that each name has in a file: its own, if it has one or is itself a positive whole number. The others count
 * up from 1 in their order. In a format whose numbers are `signed`, 0 and negative numbers are kept too.
 */
export function labelNumbers({ names, numbers }: Pick<Labels, 'names' | 'numbers'>, range?: 'signed'): number[] {
  const taken = new Set<number>();
  const allowed = range ? /^(0|-?[1-9]\d{0,8})$/ : /^[1-9]\d{0,8}$/;
  const own = names.map((name, id) => {
    const number = String(numbers?.[id] || name);
    if (!allowed.test(number) || taken.has(Number(number))) return undefined;
    taken.add(Number(number));
    return Number(number);
  });
  let next = 0;
  return own.map((number) => {
    if (number !== undefined) return number;
    while (taken.has(++next));
    return next;
  });
}

/** The labels with a file's numbers for their names, unless they would get those anyway. */
export function withNumbers(labels: Labels, numberOf: (name: string) => number | undefined): Labels {
  const numbers = labels.names.map((name) => numberOf(name) ?? 0);
  const usual = labelNumbers(labels);
  return numbers.some((number, id) => number > 0 && number !== usual[id]) ? { ...labels, numbers } : labels;
}

/** The items that bear one name. */
export interface Group {
  name: string;
  number: number;
  items: number[];
}

/** The groups that have any items. */
export function groupsOf(labels: Labels): Group[] {
  const groups = labelNumbers(labels).map((number, id): Group => ({ name: labels.names[id], number, items: [] }));
  for (let item = 0; item < labels.ids.length; item++) groups[labels.ids[item]].items.push(item);
  return groups.filter((group) => group.items.length > 0);
}

/** The labels of the chosen items, without the names that none of them bears. */
export function selectLabels(labels: Labels, items: Uint32Array): Labels {
  const newIds = new Int32Array(labels.names.length).fill(-1);
  const names: string[] = [];
  const ids = items.map((item) => {
    const id = labels.ids[item];
    if (newIds[id] < 0) newIds[id] = names.push(labels.names[id]) - 1;
    return newIds[id];
  });
  return { ids, names };
}

/** The same labels, in their order, without the names that no item bears. */
export function withoutUnused({ ids, names }: Labels): Labels {
  const used = [...new Set(ids)].sort((a, b) => a - b);
  const places = new Map(used.map((id, i) => [id, i]));
  return { ids: ids.map((id) => places.get(id)!), names: used.map((id) => names[id]) };
}

/** Labels that tell apart whatever either one does. Where one of them does that alone, its names are kept. */
export function crossLabels(first: Labels | undefined, second: Labels | undefined): Labels | undefined {
  if (!first || !second) return first ?? second;
  const idOfPair = new Map<number, number>();
  const names: string[] = [];
  const ids = first.ids.map((id, item) => {
    const pair = id * second.names.length + second.ids[item];
    if (!idOfPair.has(pair)) idOfPair.set(pair, names.push(`${first.names[id]}/${second.names[second.ids[item]]}`) - 1);
    return idOfPair.get(pair)!;
  });
  return [first, second].find((labels) => labels.names.length === names.length) ?? { ids, names };
}

/** Makes names distinct: a name that was given out before comes back with a number after `separator`. */
export function distinctNames(separator: string): (name: string) => string {
  const uses = new Map<string, number>();
  return (name) => {
    let distinct = name;
    while (uses.has(distinct)) {
      uses.set(name, uses.get(name)! + 1);
      distinct = `${name}${separator}${uses.get(name)}`;
    }
    uses.set(distinct, 1);
    return distinct;
  };
}

/** Labels from the name of each item. */
export function distinctLabels(namesOfItems: string[]): Labels {
  const idOf = new Map([...new Set(namesOfItems)].map((name, id) => [name, id]));
  return { ids: Uint32Array.from(namesOfItems, (name) => idOf.get(name)!), names: [...idOf.keys()] };
}

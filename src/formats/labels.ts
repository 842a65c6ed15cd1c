import type { Labels } from '../types.js';

export const UNNAMED_FACE = 'boundary';
export const UNNAMED_BODY = 'solid';

export function oneLabel(count: number, name: string): Labels {
  return { ids: new Uint32Array(count), names: [name] };
}

/**
 * The number that each name has in a file: a name that is a positive whole number keeps it, and the others count up
 * from 1 in their order.
 */
export function labelNumbers({ names }: Labels): number[] {
  const taken = new Set<number>();
  const own = names.map((name) => {
    if (!/^[1-9]\d{0,8}$/.test(name) || taken.has(Number(name))) return 0;
    taken.add(Number(name));
    return Number(name);
  });
  let next = 0;
  return own.map((number) => {
    if (number > 0) return number;
    while (taken.has(++next));
    return next;
  });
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

/** Up to `most` items, evenly spread. */
export function spread<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, index) => items[Math.floor((index * items.length) / most)]);
}

export function tally<Item>(items: Iterable<Item>): Map<Item, number> {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

export function commonest<Item>(items: Iterable<Item>): Item | undefined {
  return [...tally(items)].sort((one, other) => other[1] - one[1]).at(0)?.[0];
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** True if at least half of the items pass, and there is one. */
export function mostly<Item>(items: Item[], test: (item: Item) => boolean): boolean {
  return items.length > 0 && 2 * items.filter(test).length >= items.length;
}

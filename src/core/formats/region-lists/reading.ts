export type Entry = [label: number, name: string];

/** One way to understand a list. Where a list allows several, the atlas's image decides. */
export interface Reading {
  entries: Entry[];
  /** The list has no numbers, so its entries are numbered by their order. */
  byOrder: boolean;
}

const BACKGROUND = /^(background|unknown|unclassified|unlabell?ed|clear label|none|no label|outside|air|\?+|\*[*.]*)$/i;
/** Whole numbers, also as a data frame prints them. */
export const WHOLE = /^\d{1,9}(\.0+)?$/;

export function isBackground(name: string): boolean {
  return BACKGROUND.test(name);
}

export function numbered(entries: Entry[]): Reading {
  return { entries: entries.filter(([label, name]) => Number.isInteger(label) && name !== ''), byOrder: false };
}

/** The first region is 1, and a background before it is left out. */
export function inOrder(names: string[]): Reading {
  const regions = names.slice(isBackground(names.at(0) ?? '') ? 1 : 0);
  return { entries: regions.map((name, at) => [at + 1, name]), byOrder: true };
}

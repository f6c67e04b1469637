export function chunks<Item>(items: Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

/** Splits clusters into figures of a page's size, named for the clusters that each holds. */
export function sheetsOf<Shown extends { id: number }>(
  clusters: Shown[],
  size: number,
): { sheet: Shown[]; range: string }[] {
  return chunks(clusters, size).map((sheet) => ({
    sheet,
    range: sheet.length > 1 ? `${sheet[0].id}-${sheet[sheet.length - 1].id}` : `${sheet[0].id}`,
  }));
}

// Each group's map and their difference, on one colour scale. The window and the figures share them.
import type { ResultMaps } from '../../contract/maps';
import { dataRange } from './colours';

export interface GroupPanels {
  panels: { label: string; values: Float32Array }[];
  range: ReturnType<typeof dataRange>;
}

/** Null unless two groups are compared. */
export function groupPanels(maps: ResultMaps, groups: [string, string] | null): GroupPanels | null {
  const { sample_correlation_first: first, sample_correlation_second: second } = maps;
  if (!groups || !first || !second) return null;
  const panels = [
    { label: groups[0], values: first },
    { label: groups[1], values: second },
    { label: `${groups[1]} minus ${groups[0]}`, values: maps.sample_correlation },
  ];
  const ranges = panels.map(({ values }) => dataRange(values));
  const highest = Math.max(...ranges.map((range) => range.highest));
  const isExceeded = panels.some(({ values }) => values.some((value) => Math.abs(value) > highest));
  return { panels, range: { lowest: 0, highest, isExceeded } };
}

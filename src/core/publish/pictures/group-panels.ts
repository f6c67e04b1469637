// Each group's map and their difference, on one colour scale. The window and the figures share them.
import { groupMapsIn, type ResultMaps } from '../../../contract/run/maps';
import type { Question } from '../../analysis/resolve';
import { dataRange } from './colours';

export interface GroupPanels {
  panels: { label: string; values: Float32Array }[];
  range: ReturnType<typeof dataRange>;
}

/** Null unless the question has groups. */
export function groupPanels(maps: ResultMaps, { groups, words }: Question): GroupPanels | null {
  if (groups.length === 0) return null;
  const panels = [
    ...groupMapsIn(maps).map((values, at) => ({ label: groups[at].name, values })),
    { label: words.contrast, values: maps.sample_correlation },
  ];
  const ranges = panels.map(({ values }) => dataRange(values));
  const highest = Math.max(...ranges.map((range) => range.highest));
  const isExceeded = panels.some(({ values }) => values.some((value) => Math.abs(value) > highest));
  return { panels, range: { lowest: 0, highest, isExceeded } };
}

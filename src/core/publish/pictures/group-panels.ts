// The two correlations that a question compares and their difference, on one colour scale. The window and the figures share them.
import { groupMapsIn, type ResultMaps } from '../../../contract/run/maps';
import type { Question } from '../../analysis/resolve';
import { dataRange } from './colours';

const PANEL_NAMES = ['first', 'second', 'sample'] as const;

export interface GroupPanels {
  panels: { name: (typeof PANEL_NAMES)[number]; label: string; values: Float32Array }[];
  range: ReturnType<typeof dataRange>;
}

/** Null for a plain correlation. One that is the same everywhere has no panel. */
export function groupPanels(maps: ResultMaps, { compared, words }: Question): GroupPanels | null {
  if (compared.length === 0) return null;
  const panels = [
    ...groupMapsIn(maps).flatMap((values, at) =>
      compared[at].isUniform ? [] : { name: PANEL_NAMES[at], label: compared[at].name, values },
    ),
    { name: PANEL_NAMES[2], label: words.contrast, values: maps.sample_correlation },
  ];
  const ranges = panels.map(({ values }) => dataRange(values));
  const highest = Math.max(...ranges.map((range) => range.highest));
  const isExceeded = panels.some(({ values }) => values.some((value) => Math.abs(value) > highest));
  return { panels, range: { lowest: 0, highest, isExceeded } };
}

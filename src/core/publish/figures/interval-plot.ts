// A forest plot: labelled rows of estimates with their intervals.
import { scaleLinear } from 'd3-scale';
import { fixed } from '../../../contract/common/wording';
import type { Interval } from '../../../contract/run/findings';
import { sum } from '../../numeric/arrays';
import { LINE, type Scene } from './scene';

export interface IntervalRow {
  label: string;
  marks: { value: number; interval?: Interval; ink: string }[];
}

/** In font sizes: between a row's marks, and the most that a row is stretched to. */
const [MARK_GAP, TALLEST_ROW] = [0.6, 6];

/** The ends of an axis that holds zero and every mark. */
export function extentOfRows(rows: IntervalRow[]): number[] {
  const values = rows.flatMap(({ marks }) =>
    marks.flatMap(({ value, interval }) => (interval ? [value, interval.lower, interval.upper] : value)),
  );
  return [Math.min(0, ...values) - 0.03, Math.max(0, ...values) + 0.03];
}

/** Adds the plot across the scene. Its rows are spread to fill `height` if they need less. */
export function drawIntervals(
  scene: Scene,
  rows: IntervalRow[],
  { unit, extent = extentOfRows(rows), height = 0 }: { unit: string; extent?: number[]; height?: number },
): void {
  const { em, width } = scene;
  const labels = rows.map(({ label }) => scene.wrap(label, 0.56 * width));
  const labelWidth = Math.max(...labels.flat().map((line) => scene.textWidth(line))) + 0.5 * em;
  const x = scaleLinear(extent, [labelWidth + em, width - 1.3 * em]);
  const units = scene.wrap(unit, width - labelWidth);
  const below = (1.9 + LINE * units.length) * em;
  const needed = rows.map(({ marks }, at) => {
    const lines = labels[at].length;
    return em * Math.max(LINE * lines + (lines > 1 ? 0.3 : 0), marks.length > 1 ? MARK_GAP * (marks.length + 1.3) : 0);
  });
  const top = scene.height + 0.5 * em;
  const spare = Math.max(0, (height - below - top - sum(needed)) / rows.length);
  const heights = needed.map((own) => Math.max(own, Math.min(own + spare, TALLEST_ROW * em)));
  const bottom = top + sum(heights);
  const ticks = [5, 3, 2, 1].map((count) => x.ticks(count)).find((all) => !(x(all[1]) - x(all[0]) < 3 * em)) ?? [0];
  for (const tick of ticks) {
    scene.line(
      [top, bottom + 0.3 * em].map((y) => [x(tick), y]),
      tick === 0 ? '#555555' : '#e2e2e2',
    );
    scene.text(fixed(tick, 2).replace(/\.?0+$/, ''), [x(tick), bottom + 1.35 * em]);
  }
  scene.line(extent.map((end) => [x(end), bottom]));
  rows.forEach(({ marks }, row) => {
    const middle = top + sum(heights.slice(0, row)) + heights[row] / 2;
    scene.lines(labels[row], [labelWidth, middle + (0.35 - (LINE * (labels[row].length - 1)) / 2) * em], 'end');
    marks.forEach(({ value, interval, ink }, at) => {
      const y = middle + (at - (marks.length - 1) / 2) * MARK_GAP * em;
      if (interval)
        scene.line(
          [interval.lower, interval.upper].map((end) => [x(end), y]),
          ink,
          0.12 * em,
        );
      scene.shapes.push({ kind: 'dot', at: [x(value), y], radius: 0.25 * em, fill: ink });
    });
  });
  scene.lines(units, [(labelWidth + width) / 2, bottom + 2.7 * em]);
  scene.height = bottom + below + 0.2 * em;
}

import { scaleLinear, type ScaleLinear } from 'd3-scale';
import type { CoursePoint } from '../../../contract/run/findings';
import { clamp, sum } from '../../numeric/arrays';
import { paddedExtent } from '../pictures/traces';
import { LINE, type Point, type Scene } from './scene';
import { chunks } from './sheets';

export interface Chart {
  title: string;
  xLabel: string;
  yLabel: string;
  points: Point[];
  plot(place: (point: Point) => Point): void;
}

function ticksOf(scale: ScaleLinear<number, number>, count: number): { at: number; text: string }[] {
  return scale.ticks(count).map((value) => ({ at: scale(value), text: scale.tickFormat(count)(value) }));
}

/** Draws a chart whose plot lies between `top` and `bottom`, under its title's lines. Gives how far down it reaches. */
function drawChart(
  scene: Scene,
  chart: Chart,
  title: string[],
  left: number,
  width: number,
  [top, bottom]: number[],
): number {
  const { em } = scene;
  const y = scaleLinear(paddedExtent(chart.points.map((point) => point[1])), [bottom, top]);
  const yTicks = ticksOf(y, 4);
  const yLabel = scene.wrap(chart.yLabel, bottom - top + em);
  const axis = left + (1.2 + LINE * yLabel.length) * em + Math.max(...yTicks.map(({ text }) => scene.textWidth(text)));
  const right = left + width - 1.5 * em;
  const x = scaleLinear(paddedExtent(chart.points.map((point) => point[0])), [axis, right]);
  const roomy = [5, 3, 2]
    .map((count) => ticksOf(x, count))
    .find((ticks) =>
      ticks.every(({ at, text }, index) => index === 0 || at - ticks[index - 1].at > scene.textWidth(text) + em),
    );
  chart.plot((point) => [x(point[0]), y(point[1])]);
  scene.line([
    [axis, top],
    [axis, bottom],
    [right, bottom],
  ]);
  for (const { at, text } of yTicks) {
    scene.line([axis - 0.3 * em, axis].map((end) => [end, at]));
    scene.text(text, [axis - 0.5 * em, at + 0.35 * em], 'end');
  }
  for (const { at, text } of roomy ?? ticksOf(x, 2).slice(0, 1)) {
    scene.line([bottom, bottom + 0.3 * em].map((end) => [at, end]));
    if (at + scene.textWidth(text) / 2 < left + width) scene.text(text, [at, bottom + 1.35 * em]);
  }
  const titleWidth = Math.max(0, ...title.map((line) => scene.textWidth(line)));
  const titleMiddle = Math.min((axis + right) / 2, left + width - (titleWidth + em) / 2);
  scene.lines(title, [titleMiddle, top - (0.7 + LINE * (title.length - 1)) * em]);
  yLabel.forEach((line, at) => scene.text(line, [left + LINE * (at + 1) * em, (top + bottom) / 2], 'middle', true));
  const xLabel = scene.wrap(chart.xLabel, right - axis + 2 * em);
  scene.lines(xLabel, [(axis + right) / 2, bottom + 2.7 * em]);
  return bottom + (2.1 + LINE * xLabel.length) * em;
}

/** Adds a grid of charts with axes. `aspect` is about a cell's height over its width. */
export function drawCharts(
  scene: Scene,
  charts: Chart[],
  aspect: number,
  columns: number = clamp(Math.floor(scene.width / (16 * scene.em)), 2, 3),
): void {
  const { em } = scene;
  const width = scene.width / columns;
  const left = (scene.width - Math.min(columns, charts.length) * width) / 2;
  for (const row of chunks(charts, columns)) {
    const titles = row.map(({ title }) => scene.wrap(title, width - 3 * em));
    const top = scene.height + (0.9 + LINE * Math.max(...titles.map(({ length }) => length))) * em;
    const span = [top, top + Math.max(aspect * width - 5.3 * em, 8 * em)];
    scene.height = Math.max(
      ...row.map((chart, at) => drawChart(scene, chart, titles[at], left + at * width, width, span)),
    );
  }
}

/** Adds a centred key to the colours of dots: side by side, or one below the other if they are long. */
export function drawKey(scene: Scene, entries: { name: string; ink: string }[]): void {
  const { em } = scene;
  const widthOf = (lines: string[]): number => 2.2 * em + Math.max(...lines.map((line) => scene.textWidth(line)));
  const wrapped = entries.map(({ name, ink }) => ({ ink, lines: scene.wrap(name, scene.width - 3 * em) }));
  const isOneRow = sum(wrapped.map(({ lines }) => widthOf(lines))) <= scene.width;
  const rows = isOneRow ? [wrapped] : chunks(wrapped, 1);
  const whole = Math.max(...rows.map((row) => sum(row.map(({ lines }) => widthOf(lines)))));
  for (const row of rows.filter(({ length }) => length > 0)) {
    let x = (scene.width - whole) / 2 + em;
    for (const { ink, lines } of row) {
      scene.shapes.push({ kind: 'dot', at: [x, scene.height + 0.7 * em], radius: 0.3 * em, fill: ink });
      scene.lines(lines, [x + 0.7 * em, scene.height + em], 'start');
      x += widthOf(lines);
    }
    scene.height += (0.3 + LINE * Math.max(...row.map(({ lines }) => lines.length))) * em;
  }
}

/** An estimate along a number, within its interval, against a line at `reference`. */
export function bandPlot(
  scene: Scene,
  course: CoursePoint[],
  ink: string,
  reference: number,
): Pick<Chart, 'points' | 'plot'> {
  const along = (value: (point: CoursePoint) => number): Point[] => course.map((point) => [point.at, value(point)]);
  const outline = [...along(({ lower }) => lower), ...along(({ upper }) => upper).reverse()];
  const level = along(() => reference);
  return {
    points: [...outline, ...level],
    plot(place) {
      scene.shapes.push({ kind: 'area', points: outline.map(place), fill: '#e2e2e2' });
      scene.line(level.map(place), '#777777');
      scene.line(along(({ estimate }) => estimate).map(place), ink, 0.16 * scene.em);
    },
  };
}

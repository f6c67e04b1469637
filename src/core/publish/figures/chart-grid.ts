import { scaleLinear } from 'd3-scale';
import type { CoursePoint } from '../../../contract/run/findings';
import { clamp } from '../../numeric/arrays';
import { paddedExtent } from '../pictures/traces';
import type { Point, Scene } from './scene';

export interface Chart {
  title: string;
  xLabel: string;
  yLabel: string;
  points: Point[];
  plot(place: (point: Point) => Point): void;
}

/** Adds a grid of charts with axes. `aspect` is a cell's height over its width. */
export function drawCharts(scene: Scene, charts: Chart[], aspect: number): void {
  const { em } = scene;
  const columns = clamp(Math.floor(scene.width / (16 * em)), 2, 3);
  const width = scene.width / columns;
  const height = Math.max(aspect * width, 13 * em);
  const left = (scene.width - Math.min(columns, charts.length) * width) / 2;
  charts.forEach((chart, index) => {
    const [cellX, cellY] = [left + (index % columns) * width, scene.height + Math.floor(index / columns) * height];
    const [top, bottom, right] = [cellY + 2 * em, cellY + height - 3.3 * em, cellX + width - em];
    const y = scaleLinear(paddedExtent(chart.points.map((point) => point[1])), [bottom, top]);
    const yTicks = y.ticks(4).map((value) => ({ value, text: y.tickFormat(4)(value) }));
    const axis = cellX + 2.2 * em + Math.max(...yTicks.map(({ text }) => scene.textWidth(text)));
    const x = scaleLinear(paddedExtent(chart.points.map((point) => point[0])), [axis, right]);
    const xCount = right - axis > 14 * em ? 4 : 2;
    chart.plot((point) => [x(point[0]), y(point[1])]);
    scene.line([
      [axis, top],
      [axis, bottom],
      [right, bottom],
    ]);
    for (const { value, text } of yTicks) {
      scene.line([
        [axis - 0.3 * em, y(value)],
        [axis, y(value)],
      ]);
      scene.text(text, [axis - 0.5 * em, y(value) + 0.35 * em], 'end');
    }
    for (const value of x.ticks(xCount)) {
      scene.line([
        [x(value), bottom],
        [x(value), bottom + 0.3 * em],
      ]);
      scene.text(x.tickFormat(xCount)(value), [x(value), bottom + 1.35 * em]);
    }
    scene.text(scene.fitted(chart.title, width - em), [
      cellX + width - Math.max(scene.textWidth(scene.fitted(chart.title, width - em)) + em, right - axis + 2 * em) / 2,
      top - 0.6 * em,
    ]);
    scene.text(scene.fitted(chart.xLabel, right - axis), [(axis + right) / 2, bottom + 2.7 * em]);
    scene.text(
      scene.fitted(chart.yLabel, bottom - top + 2 * em),
      [cellX + 1.2 * em, (top + bottom) / 2],
      'middle',
      true,
    );
  });
  scene.height += Math.ceil(charts.length / columns) * height;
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

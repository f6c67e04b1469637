import type { MethodMaps } from '../../../contract/follow-ups/comparison';
import type { Volume } from '../../../contract/study/space';
import { sum } from '../../numeric/arrays';
import { backdropLayer, renderSlice, viewAxis } from '../pictures/slices';
import { legendLayer, type Legend } from './legends';
import { frameOf, layOutRow, markPanel, positionLabel, scaleToFit } from './panels';
import { INK, type Scene } from './scene';

const MOST_COLUMNS = 7;

export interface MethodPicture {
  maps: MethodMaps;
  template: Volume;
  legend: Legend;
  /** Of the slices, in mm. */
  positions: number[];
}

/** In one line if it fits, and otherwise in a line for each entry. */
export function drawLegend(scene: Scene, legend: Legend): void {
  const { em } = scene;
  const widths = legend.map(({ label }) => scene.textWidth(label) + 3.4 * em);
  if (legend.length > 1 && sum(widths) > scene.width) {
    for (const entry of legend) drawLegend(scene, [entry]);
    return;
  }
  let x = (scene.width - sum(widths) + 2 * em) / 2;
  const y = scene.height + 1.9 * em;
  legend.forEach(({ label, colour }, index) => {
    const swatch = { width: 1, height: 1, pixels: Uint8ClampedArray.of(...colour, 255) };
    scene.picture(swatch, { x, y: y - 0.85 * em, width: em, height: em }, false);
    scene.text(label, [x + 1.4 * em, y], 'start');
    x += widths[index];
  });
  scene.height = y + em;
}

/** A column for each method and a row for each slice. */
export function drawMethods(scene: Scene, picture: MethodPicture): void {
  const { maps, legend, positions } = picture;
  const { mask, panels } = maps;
  const template = maps.isMni ? picture.template : null;
  const [frame, axis] = [frameOf({ template, findings: { mask } }), viewAxis(mask.grid)];
  const most = Math.min(MOST_COLUMNS, Math.floor(scene.width / (8 * scene.em)));
  const columns = Math.ceil(panels.length / Math.ceil(panels.length / most));
  const pointsPerMm = scaleToFit(scene, frame, Array<number>(columns).fill(axis));
  const planes = positions.map((position) => ({ axis, position }));
  const backdrops = planes.map((plane) => renderSlice([backdropLayer(mask, template)], plane, frame));
  // A flat image with no orientation has neither sides nor a position to state.
  const marked = mask.grid.spaceCode !== 0 || !mask.grid.shape.includes(1);
  scene.background = INK;
  for (let start = 0; start < panels.length; start += columns) {
    const shown = panels.slice(start, start + columns);
    const layers = shown.map(({ values }) => legendLayer(mask, values, legend));
    planes.forEach((plane, row) => {
      const titles = shown.map(({ label }) => (row === 0 ? label : ''));
      layOutRow(scene, frame, Array<number>(shown.length).fill(axis), pointsPerMm, titles).forEach((box, column) => {
        scene.picture(backdrops[row], box, template !== null);
        scene.picture(renderSlice([layers[column]], plane, frame), box, false);
        if (marked) markPanel(scene, mask.grid, axis, box, positionLabel(plane, mask.grid));
      });
    });
  }
  drawLegend(scene, legend);
}

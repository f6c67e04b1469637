import type { MethodPanel } from '../../../contract/follow-ups/comparison';
import type { SurfaceMask } from '../../../contract/study/space';
import { sheetPlaces, sheetsOf } from '../../space/surface/surface';
import { paintProjection, panelExtent, project, reliefOf, standardPanels } from '../pictures/surface-picture';
import { legendColours, type Legend } from './legends';
import { drawLegend } from './method-figure';
import type { Scene } from './scene';

/** Across a panel: 300 dpi at a quarter of a page's width. */
const PIXELS = 540;

/** A row for each method and a column for each view. */
export function drawMethodSurfaces(scene: Scene, mask: SurfaceMask, methods: MethodPanel[], legend: Legend): void {
  const panels = standardPanels(sheetsOf(mask.surface));
  const [across, down] = panelExtent(panels);
  const slot = scene.width / panels.length;
  const [pointsPerMm, pixelsPerMm] = [Math.min(slot, scene.width / 3), PIXELS].map(
    (side) => side / Math.max(across, down),
  );
  const [width, height] = [across * pointsPerMm, down * pointsPerMm];
  const [columns, rows] = [across, down].map((side) => Math.round(side * pixelsPerMm));
  const views = panels.map(({ sheet, view }) => project(reliefOf(sheet), view, columns, rows, pixelsPerMm));
  scene.height += 1.4 * scene.em;
  panels.forEach(({ title }, at) => scene.text(title, [(at + 0.5) * slot, scene.height]));
  for (const { label, values } of methods) {
    scene.height += 1.8 * scene.em;
    scene.text(label, [0, scene.height - 0.3 * scene.em], 'start');
    panels.forEach(({ sheet }, at) => {
      const picture = paintProjection(views[at], sheetPlaces(mask, sheet), legendColours(values, legend));
      scene.picture(picture, { x: (at + 0.5) * slot - width / 2, y: scene.height, width, height }, true);
    });
    scene.height += height;
  }
  drawLegend(scene, legend);
}

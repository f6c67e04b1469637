// The standard views of a study's meshes, with the clusters outlined and numbered.
import type { SurfaceMask } from '../../../contract/study/space';
import type { Cluster } from '../../findings/clusters';
import { shownClusters, type Findings } from '../../findings/findings';
import { sheetPlaces, sheetsOf } from '../../space/surface/surface';
import type { Colour } from '../pictures/colours';
import type { Picture } from '../pictures/slices';
import { isCortex, paintProjection, panelExtent, project, reliefOf, standardPanels } from '../pictures/surface-picture';
import { numberInViews, type Seen } from './cluster-numbers';
import type { Box, Scene } from './scene';
import { chunks } from './sheets';

/** Of the pictures: 400 dpi. */
const PIXELS_PER_POINT = 400 / 72;
/** In pixels: an outline's width to either side of the border. */
const OUTLINE = 2;
const OUTLINE_COLOUR = [25, 25, 25];

/** It completes "on". */
export function meshPhrase({ surface }: SurfaceMask): string {
  return sheetsOf(surface).every(isCortex) ? 'the partly inflated cortex' : 'the mesh';
}

/** `ids` has each pixel's cluster, 0 on the rest of the mesh and −1 around it. */
function outline({ width, pixels }: Picture, ids: Int32Array): void {
  const steps = [OUTLINE, -OUTLINE, OUTLINE * width, -OUTLINE * width];
  for (let pixel = OUTLINE * width; pixel < ids.length - OUTLINE * width; pixel++) {
    const id = ids[pixel];
    if (id > 0 && steps.some((step) => ids[pixel + step] !== id && ids[pixel + step] >= 0))
      pixels.set(OUTLINE_COLOUR, 4 * pixel);
  }
}

function seenIn(ids: Int32Array, { width, height }: Picture, box: Box, numbered: Cluster[]): Seen[] {
  const seen = new Map(numbered.map(({ id }): [number, Seen] => [id, { id, points: [] }]));
  for (let row = 0; row < height; row += 4)
    for (let column = 0; column < width; column += 4)
      seen
        .get(ids[row * width + column])
        ?.points.push([box.x + (column / width) * box.width, box.y + (row / height) * box.height]);
  return [...seen.values()];
}

/** Adds the views in rows of `columns`. Without clusters to number, none is outlined. Gives the numbers that show. */
export function drawSurfaceViews(
  scene: Scene,
  findings: Findings & { mask: SurfaceMask },
  colourOf: (place: number) => Colour | null,
  numbered: Cluster[],
  columns: number,
): Set<number> {
  const { mask } = findings;
  const panels = standardPanels(sheetsOf(mask.surface));
  const lastShown = numbered.length > 0 ? shownClusters(findings).length : 0;
  const slot = scene.width / Math.min(columns, panels.length);
  const scaleOf = ([across, down]: number[]): number => Math.min((0.92 * slot) / across, (0.36 * scene.width) / down);
  const pointsPerMm = Math.min(scaleOf(panelExtent(panels)), (0.4 * scene.width) / panelExtent(panels)[0]);
  const views = chunks(panels, columns).flatMap((row) => {
    const [width, height] = panelExtent(row).map((side) => side * pointsPerMm);
    const spacing = Math.min(slot, Math.max(1.15 * width, 9 * scene.em));
    const middles = row.map((_, at) => scene.width / 2 + (at - (row.length - 1) / 2) * spacing);
    scene.titles(
      row.map(({ title }) => title),
      middles,
      spacing,
    );
    const y = scene.height + 0.3 * scene.em;
    scene.height = y + height;
    return row.map(({ sheet, view }, at) => {
      const [across, down] = [width, height].map((side) => Math.ceil(side * PIXELS_PER_POINT));
      const projection = project(reliefOf(sheet), view, across, down, pointsPerMm * PIXELS_PER_POINT);
      const places = sheetPlaces(mask, sheet);
      const picture = paintProjection(projection, places, colourOf);
      const box = { x: middles[at] - width / 2, y, width, height };
      const ofVertex = places.map((place) =>
        place >= 0 && findings.ids[place] <= lastShown ? findings.ids[place] : 0,
      );
      const ids = projection.vertices.map((vertex) => (vertex < 0 ? -1 : ofVertex[vertex]));
      outline(picture, ids);
      scene.picture(picture, box, true);
      return { box, seen: seenIn(ids, picture, box, numbered) };
    });
  });
  return numberInViews(scene, views);
}

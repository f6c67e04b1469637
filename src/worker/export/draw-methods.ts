// Loaded on demand, since the libraries that draw are large.
import type { MethodMaps } from '../../contract/follow-ups/comparison';
import type { Mask } from '../../contract/study/space';
import { journalStyle, POINTS_PER_MM } from '../../contract/tools/export';
import type { Simulation } from '../../contract/tools/simulation';
import { simulationHeadings } from '../../contract/tools/simulation-options';
import { bandPlot, drawCharts } from '../../core/publish/figures/chart-grid';
import { drawMethods, type MethodPicture } from '../../core/publish/figures/method-figure';
import { drawMethodSurfaces } from '../../core/publish/figures/method-surfaces';
import { INK, Scene } from '../../core/publish/figures/scene';
import type { Files } from '../../core/publish/files/run-files';
import { measurer, scenePdf } from '../../core/publish/formats/pdf';
import { rasterise } from '../../core/publish/formats/raster';
import { sceneSvg } from '../../core/publish/formats/svg';
import { asCourse, powerCurve, powerText, WANTED_POWER } from '../../core/simulation/power';
import { publishingAssets } from './publishing-assets';

export interface MethodFigure extends Omit<MethodPicture, 'maps'> {
  maps: MethodMaps<Mask>;
  /** Of the files, without an extension. */
  name: string;
  caption: string;
}

export function methodFigureFiles({ name, caption, maps, ...picture }: MethodFigure): Promise<Files> {
  const { mask, panels } = maps;
  return figureFiles(name, caption, (scene) =>
    mask.surface
      ? drawMethodSurfaces(scene, mask, panels, picture.legend)
      : drawMethods(scene, { ...picture, maps: { ...maps, mask } }),
  );
}

export function powerFigureFiles(simulation: Simulation): Promise<Files> {
  const curve = powerCurve(simulation);
  const labels = {
    title: curve?.label ?? '',
    xLabel: simulationHeadings(simulation.options).subjects,
    yLabel: 'Power (%)',
  };
  return figureFiles('power', powerText(simulation), (scene) => {
    drawCharts(scene, [{ ...labels, ...bandPlot(scene, curve ? asCourse(curve) : [], INK, 100 * WANTED_POWER) }], 0.9);
    scene.paragraph(powerText(simulation));
  });
}

async function figureFiles(name: string, caption: string, draw: (scene: Scene) => void): Promise<Files> {
  const { width, fontSize, dpi } = journalStyle();
  const assets = publishingAssets();
  const scene = new Scene(width * POINTS_PER_MM, fontSize, measurer(assets));
  draw(scene);
  return new Map<string, Uint8Array | string>([
    [`${name}.svg`, sceneSvg(scene, caption, assets).text],
    [`${name}.pdf`, await scenePdf(scene, caption, assets)],
    [`${name}.png`, (await rasterise(scene, dpi, assets)).png],
  ]);
}

// Loaded on demand, since the libraries that draw are large.
import { journalStyle, POINTS_PER_MM } from '../../contract/tools/export';
import { drawMethods, type MethodPicture } from '../../core/publish/figures/method-figure';
import { Scene } from '../../core/publish/figures/scene';
import type { Files } from '../../core/publish/files/run-files';
import { measurer, scenePdf } from '../../core/publish/formats/pdf';
import { rasterise } from '../../core/publish/formats/raster';
import { sceneSvg } from '../../core/publish/formats/svg';
import { assets } from './publishing-assets';

export interface MethodFigure extends MethodPicture {
  /** Of the files, without an extension. */
  name: string;
  caption: string;
}

export async function methodFigureFiles({ name, caption, ...picture }: MethodFigure): Promise<Files> {
  const { width, fontSize, dpi } = journalStyle();
  const scene = new Scene(width * POINTS_PER_MM, fontSize, measurer(assets));
  drawMethods(scene, picture);
  return new Map<string, Uint8Array | string>([
    [`${name}.svg`, sceneSvg(scene, caption, assets).text],
    [`${name}.pdf`, await scenePdf(scene, caption, assets)],
    [`${name}.png`, (await rasterise(scene, dpi, assets)).png],
  ]);
}

// Apart from `Domain`, which the window uses too: blurring needs the kernels' heap, which the window cannot load.
import type { Mask } from '../../contract/study/space';
import { heatBlurTogether } from './surface/laplacian-series';
import { siteGraphOf } from './surface/site-graph';
import { maskedBlur } from './volume/smoothing';

/** Gives a function that blurs maps in place, by an SD in mm, with weights that add up to 1 within the mask. */
export function domainBlur(mask: Mask, sd: number): (maps: Float32Array[]) => void {
  if (mask.surface) return heatBlurTogether(siteGraphOf(mask), sd);
  const blur = maskedBlur(mask, sd);
  return (maps) => maps.forEach((map) => blur(map));
}

// A third image at the scales. Removing it leaves each modality with the slope's error times that image, a pattern over
// subjects that both share. Weights and filters would carry it into every subject's product alike, which sign flips
// cannot mimic, so it is removed again from what they give.
//
// The fine scale draws on neighbouring voxels, where the image and the error differ. To first order that brings in the
// image's own fine detail and its slope along each axis. The middle scale's wide blur averages these away.
import { SCALE_NAMES } from '../../../contract/analysis/scales';
import type { Mask, Triple } from '../../../contract/study/space';
import { domainOf } from '../../space/domain';
import { domainBlur } from '../../space/domain-blur';
import { AXES, positionOf } from '../../space/volume/grid';
import type { Study } from '../study';

export const FINE = SCALE_NAMES.indexOf('fine');
export const MOST_PATTERNS = 2 + AXES.length;

/** Each place's coordinate along each axis. A slice has only two. */
function coordinates(mask: Mask): Float32Array[] {
  const { grid, voxels } = mask;
  const domain = domainOf(mask);
  const pointOf = (place: number): Triple => (grid ? positionOf(grid.shape, voxels[place]) : domain.pointOf(place));
  return axesOf(mask).map((axis) => Float32Array.from(voxels, (_, place) => pointOf(place)[axis]));
}

function axesOf({ grid }: Mask): number[] {
  return AXES.filter((axis) => !grid || grid.shape[axis] > 1);
}

/** How many patterns a scale loses. They are always the first of one list, which starts with the image itself. */
export function patternCount({ mask, summary }: Pick<Study, 'mask' | 'summary'>, scale: number): number {
  if (!summary.covariateImage) return 0;
  return scale === FINE ? 2 + axesOf(mask).length : 1;
}

/** Gives a function from one subject's third image to the other patterns, which last until its next call. */
export function finePatterns(mask: Mask, sd: number): (image: Float32Array) => Float32Array[] {
  const blur = domainBlur(mask, sd);
  const axes = coordinates(mask);
  const [smooth, ...slopes] = [0, ...axes].map(() => new Float32Array(mask.voxels.length));
  return (image) => {
    smooth.set(image);
    slopes.forEach((slope, axis) => {
      const along = axes[axis];
      for (let place = 0; place < slope.length; place++) slope[place] = image[place] * along[place];
    });
    blur([smooth, ...slopes]);
    slopes.forEach((slope, axis) => {
      const along = axes[axis];
      for (let place = 0; place < slope.length; place++) slope[place] -= smooth[place] * along[place];
    });
    for (let place = 0; place < smooth.length; place++) smooth[place] = image[place] - smooth[place];
    return [smooth, ...slopes];
  };
}

// The three scales.
import { SCALE_NAMES } from '../../../contract/analysis/scales';
import type { RunRecord } from '../../../contract/run/run';
import { lengthUnit } from '../../space/lengths';
import { placeSize } from '../../space/space';
import { isSmooth } from '../smoothness';
import type { Study } from '../study';
import type { ScaleStore } from './store';

export const SCALE_COUNT = SCALE_NAMES.length;

/** SDs of Gaussian blurs in mm; 0 for none. */
export interface ScaleRule {
  /** Each image loses this blur of itself. */
  removed: number;
  /** The test blurs the products by this. */
  products: number;
}

/** In voxels. White noise leaves a region of correlation in specks, unless its products are blurred. */
const WHITE_BLUR = 1.7;

export function scaleWidths({ mask, summary }: Study): NonNullable<RunRecord['resolved']['scaleWidths']> {
  const unit = lengthUnit(mask);
  return { middle: 12 * unit, fine: 3 * unit, ...(!isSmooth(summary) && { whole: WHITE_BLUR * placeSize(mask) }) };
}

/** In the order of SCALE_NAMES. */
export function scaleRules(study: Study): ScaleRule[] {
  const { whole = 0, middle, fine } = scaleWidths(study);
  return [
    { removed: 0, products: whole },
    { removed: middle, products: 0 },
    { removed: fine, products: fine },
  ];
}

/** A filled store. */
export interface Scales {
  store: ScaleStore;
  /** Per scale, the correlation between the images of two members of a family, from 0 to 1. */
  familyCorrelations: number[];
}

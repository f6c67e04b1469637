// Colours for maps whose values are kinds, not amounts. The window and the figures share them.
import type { VolumeMask } from '../../../contract/study/space';
import { OUTCOMES } from '../../simulation/scoring';
import { unmask } from '../../space/values';
import { RAMPS, type Colour } from '../pictures/colours';
import type { Layer } from '../pictures/slices';

export type Legend = { value: number; label: string; colour: Colour }[];

export const SIGN_LEGEND: Legend = [
  { value: 1, label: 'Positive correlation', colour: RAMPS.positive[1] },
  { value: -1, label: 'Negative correlation', colour: RAMPS.negative[1] },
];

/** The paper's red, yellow and blue. */
export const OUTCOME_LEGEND: Legend = [
  { value: OUTCOMES.truePositive, label: 'Found (true positive)', colour: [225, 45, 35] },
  { value: OUTCOMES.falseNegative, label: 'Missed (false negative)', colour: [255, 230, 60] },
  { value: OUTCOMES.falsePositive, label: 'False (false positive)', colour: [50, 140, 255] },
];

export function legendLayer(mask: VolumeMask, values: Int8Array, legend: Legend): Layer {
  const colours = new Map(legend.map(({ value, colour }) => [value, colour]));
  return { volume: unmask(mask, values), paint: (value) => colours.get(value) ?? null };
}

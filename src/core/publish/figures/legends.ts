// Colours for maps whose values are kinds, not amounts. The window and the figures share them.
import type { VolumeMask } from '../../../contract/study/space';
import { OUTCOMES } from '../../simulation/scoring';
import { unmask } from '../../space/values';
import { RAMPS, type Colour } from '../pictures/colours';
import type { Layer } from '../pictures/slices';

export type Legend = { value: number; label: string; colour: Colour }[];

export function signLegend({ positive, negative }: Record<'positive' | 'negative', string>): Legend {
  return [
    { value: 1, label: positive, colour: RAMPS.positive[1] },
    { value: -1, label: negative, colour: RAMPS.negative[1] },
  ];
}

/** The paper's red, yellow and blue. */
export const OUTCOME_LEGEND: Legend = [
  { value: OUTCOMES.truePositive, label: 'Found (true positive)', colour: [225, 45, 35] },
  { value: OUTCOMES.falseNegative, label: 'Missed (false negative)', colour: [255, 230, 60] },
  { value: OUTCOMES.falsePositive, label: 'False (false positive)', colour: [50, 140, 255] },
];

function painterOf(legend: Legend): (value: number) => Colour | null {
  const colours = new Map(legend.map(({ value, colour }) => [value, colour]));
  return (value) => colours.get(value) ?? null;
}

export function legendColours(values: Int8Array, legend: Legend): (place: number) => Colour | null {
  const paint = painterOf(legend);
  return (place) => paint(values[place]);
}

export function legendLayer(mask: VolumeMask, values: Int8Array, legend: Legend): Layer {
  return { volume: unmask(mask, values), paint: painterOf(legend) };
}

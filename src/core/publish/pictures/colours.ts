import { quantile } from '../../numeric/arrays';

export type Colour = [red: number, green: number, blue: number];

/** From weak to strong. Orange against blue, each rising in lightness, reads under every colour blindness. */
export const RAMPS = {
  positive: [
    [196, 50, 10],
    [245, 135, 20],
    [255, 235, 120],
  ],
  negative: [
    [20, 80, 200],
    [40, 160, 240],
    [185, 245, 255],
  ],
  neutral: [
    [68, 1, 84],
    [33, 145, 140],
    [253, 231, 37],
  ],
} satisfies Record<string, Colour[]>;

/** From near white to dark, for a white page or a map in which every voxel has a value. */
export const DIVERGING = {
  positive: [
    [250, 240, 230],
    [240, 130, 50],
    [150, 20, 10],
  ],
  negative: [
    [235, 242, 250],
    [70, 150, 220],
    [10, 40, 130],
  ],
} satisfies Record<string, Colour[]>;

/** For dots and lines on a white page. */
export const SIGN_INKS = { positive: '#c8400c', negative: '#1450c8', neither: '#6e6e6e' };

/** Of two compared groups. Neither is a colour of a sign, and both show on white and on a dark screen. */
export const GROUP_INKS = ['#009e73', '#b552b5'];

/** Okabe and Ito's colours, which stay apart under colour blindness. */
export const CHAIN_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00'];

/** Steps to a unit, in which a colour range's ends are rounded. */
const RANGE_STEPS = 20;
const MOST_SAMPLED = 20_000;

/** The magnitudes that a map's colours should span, zeros apart. A few extreme voxels do not stretch it. */
export function dataRange(values: Float32Array): { lowest: number; highest: number; isExceeded: boolean } {
  const step = Math.ceil(values.length / MOST_SAMPLED);
  const sample: number[] = [];
  let largest = 0;
  let count = 0;
  for (let at = 0; at < values.length; at++) {
    if (values[at] === 0) continue;
    largest = Math.max(largest, Math.abs(values[at]));
    if (count++ % step === 0) sample.push(Math.abs(values[at]));
  }
  if (count === 0) return { lowest: 0, highest: 1, isExceeded: false };
  const top = Math.ceil(RANGE_STEPS * quantile(sample, 0.995));
  const bottom = Math.min(top - 1, Math.floor(RANGE_STEPS * quantile(sample, 0.05)));
  return { lowest: bottom / RANGE_STEPS, highest: top / RANGE_STEPS, isExceeded: largest > top / RANGE_STEPS };
}

/** The colour at a position from 0 to 1 along a ramp. */
export function colourAt(ramp: Colour[], position: number): Colour {
  const scaled = Math.min(1, Math.max(0, position)) * (ramp.length - 1);
  const index = Math.min(Math.floor(scaled), ramp.length - 2);
  const mix = (channel: number): number =>
    Math.round(ramp[index][channel] + (scaled - index) * (ramp[index + 1][channel] - ramp[index][channel]));
  return [mix(0), mix(1), mix(2)];
}

export function cssGradient(ramp: Colour[]): string {
  return `linear-gradient(to right, ${ramp.map((colour) => `rgb(${colour.join(' ')})`).join(', ')})`;
}

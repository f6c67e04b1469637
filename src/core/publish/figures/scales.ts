import { fixed } from '../../../contract/wording';
import { largestMagnitude } from '../../numeric/arrays';
import { colourAt, type Colour } from '../colours';
import type { Scene } from './scene';

/** Colours for magnitudes from `lowest` to `highest`, with a ramp for each sign that is shown. */
export interface Scale {
  unit: string;
  lowest: number;
  highest: number;
  positive?: Colour[];
  negative?: Colour[];
}

export function roundedUp(values: Float32Array): number {
  return Math.max(0.1, Math.ceil(10 * largestMagnitude(values)) / 10);
}

export function painter({ lowest, highest, positive, negative }: Scale): (value: number) => Colour | null {
  return (value) => {
    const ramp = value > 0 ? positive : negative;
    return ramp && Math.abs(value) > lowest ? colourAt(ramp, (Math.abs(value) - lowest) / (highest - lowest)) : null;
  };
}

/** Adds a row with one bar for each scale, its ticks and its unit. */
export function colourBars(scene: Scene, scales: Scale[]): void {
  const { em } = scene;
  const slot = scene.width / scales.length;
  const top = scene.height + 0.7 * em;
  scales.forEach((scale, index) => {
    const from = scale.negative ? -scale.highest : scale.lowest;
    const to = scale.positive ? scale.highest : -scale.lowest;
    const paint = painter({ ...scale, lowest: scale.lowest - 1e-9 });
    const colours = Array.from({ length: 256 }, (_, step) => [
      ...(paint(from + ((step + 0.5) / 256) * (to - from)) ?? [0, 0, 0]),
      255,
    ]);
    const width = Math.min(22 * em, slot - 4 * em);
    const x = (index + 0.5) * slot - width / 2;
    const picture = { width: 256, height: 1, pixels: Uint8ClampedArray.from(colours.flat()) };
    scene.picture(picture, { x, y: top, width, height: 0.8 * em }, false);
    for (const share of [0, 0.5, 1]) {
      const value = from + share * (to - from);
      scene.line([
        [x + share * width, top + 0.8 * em],
        [x + share * width, top + 1.1 * em],
      ]);
      scene.text(fixed(value, 2).replace(/\.?0+$/, ''), [x + share * width, top + 2.1 * em]);
    }
    scene.text(scene.fitted(scale.unit, slot - em), [x + width / 2, top + 3.3 * em]);
  });
  scene.height = top + 3.9 * em;
}

import { fixed } from '../../../contract/common/wording';
import { wordsOf } from '../../analysis/resolve';
import type { RunFacts } from '../../findings/findings';
import { clamp } from '../../numeric/arrays';
import { colourAt, dataRange, RAMPS, type Colour } from '../pictures/colours';
import type { Scene } from './scene';

const SHADES = 255;

/** Colours for magnitudes from `lowest` to `highest`, with a ramp for each sign that is shown. */
export interface Scale {
  unit: string;
  lowest: number;
  highest: number;
  /** Whether some lie above `highest`, and take its colour. */
  isExceeded?: boolean;
  /** Magnitudes up to this are not drawn. Others below `lowest` take its colour. */
  hidden?: number;
  positive?: Colour[];
  negative?: Colour[];
}

/** Over the range of these values, and with only the signs that they have. */
export function correlationScale(
  values: Float32Array,
  record: RunFacts,
  ramps: Pick<Scale, 'positive' | 'negative'> = RAMPS,
): Scale {
  const negative = values.some((value) => value < 0);
  return {
    unit: wordsOf(record).sampleUnit,
    ...dataRange(values),
    positive: !negative || values.some((value) => value > 0) ? ramps.positive : undefined,
    negative: negative ? ramps.negative : undefined,
  };
}

export function painter({ lowest, highest, hidden = 0, positive, negative }: Scale): (value: number) => Colour | null {
  const [warm, cold] = [positive, negative].map(
    (ramp) => ramp && Array.from({ length: SHADES + 1 }, (_, shade) => colourAt(ramp, shade / SHADES)),
  );
  return (value) => {
    const shades = value > 0 ? warm : cold;
    if (!shades || Math.abs(value) <= hidden) return null;
    return shades[Math.round(SHADES * clamp((Math.abs(value) - lowest) / (highest - lowest), 0, 1))];
  };
}

/** A scale that does not start at zero has a bar for each sign. */
function spansOf({ lowest, highest, positive, negative }: Scale): [from: number, to: number][] {
  if (!negative) return [[lowest, highest]];
  if (!positive) return [[-highest, -lowest]];
  if (lowest === 0) return [[-highest, highest]];
  return [
    [-highest, -lowest],
    [lowest, highest],
  ];
}

/** Adds a row with the bars of each scale, their ticks and its unit. */
export function colourBars(scene: Scene, scales: Scale[]): void {
  const { em } = scene;
  const slot = scene.width / scales.length;
  const top = scene.height + 0.7 * em;
  const gap = 3.5 * em;
  scales.forEach((scale, index) => {
    const spans = spansOf(scale);
    const paint = painter({ ...scale, hidden: 0 });
    const whole = Math.min(22 * em, slot - 3 * em);
    const width = (whole + gap) / spans.length - gap;
    spans.forEach(([from, to], order) => {
      const colours = Array.from({ length: 256 }, (_, step) => [
        ...(paint(from + ((step + 0.5) / 256) * (to - from)) ?? [0, 0, 0]),
        255,
      ]);
      const x = (index + 0.5) * slot - whole / 2 + order * (width + gap);
      const picture = { width: 256, height: 1, pixels: Uint8ClampedArray.from(colours.flat()) };
      scene.picture(picture, { x, y: top, width, height: 0.8 * em }, false);
      const middle = Math.round((20 * (from + to)) / 2) / 20;
      const hasMiddle = spans.length === 1 && to - from > 0.11;
      for (const value of hasMiddle ? [from, middle, to] : [from, to]) {
        const share = (value - from) / (to - from);
        const beyond = scale.isExceeded && Math.abs(value) === scale.highest ? (value > 0 ? '≥ ' : '≤ ') : '';
        scene.line([
          [x + share * width, top + 0.8 * em],
          [x + share * width, top + 1.1 * em],
        ]);
        scene.text(beyond + fixed(value, 2).replace(/\.?0+$/, ''), [x + share * width, top + 2.1 * em]);
      }
    });
    scene.text(scene.fitted(scale.unit, slot - em), [(index + 0.5) * slot, top + 3.3 * em]);
  });
  scene.height = top + 3.9 * em;
}

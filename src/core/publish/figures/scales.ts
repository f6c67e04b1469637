import { fixed } from '../../../contract/common/wording';
import { wordsOf } from '../../analysis/resolve';
import { correlationWithin, type Sign } from '../../findings/clusters';
import { shownClusters } from '../../findings/findings';
import { clamp } from '../../numeric/arrays';
import { COLOUR_MAPS } from '../pictures/colour-maps';
import { colourAt, dataRange, RAMPS, type Colour } from '../pictures/colours';
import type { Publication } from '../publication';
import { LINE, type Scene } from './scene';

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

export interface ScaledMap {
  values: Float32Array;
  scale: Scale;
}

/** The sample correlation within the shown clusters, and the one scale on which every figure draws it. */
export function clusterMap({ findings, style }: Publication): ScaledMap {
  const values = correlationWithin(findings.maps, shownClusters(findings));
  const { positive, negative } = COLOUR_MAPS[style.colours].clusters;
  const hasNegative = values.some((value) => value < 0);
  const [lowest, highest] = style.range;
  const range =
    style.range.length > 0
      ? { lowest, highest, isExceeded: values.some((value) => Math.abs(value) > highest) }
      : dataRange(values);
  const scale = {
    unit: wordsOf(findings.record).sampleUnit,
    ...range,
    positive: !hasNegative || values.some((value) => value > 0) ? positive : undefined,
    negative: hasNegative ? negative : undefined,
  };
  return { values, scale };
}

/** From zero, for maps without a threshold. */
export function wholeScale({ style }: Publication, unit: string, range: Pick<Scale, 'highest' | 'isExceeded'>): Scale {
  return { ...range, ...COLOUR_MAPS[style.colours].whole, unit, lowest: 0 };
}

/** The sample correlation everywhere. */
export function wholeMap(publication: Publication): ScaledMap {
  const { maps, record } = publication.findings;
  const values = maps.sample_correlation;
  return { values, scale: wholeScale(publication, wordsOf(record).sampleUnit, dataRange(values)) };
}

export function probabilityMap({ findings, style }: Publication, sign: Sign, unit: string): ScaledMap {
  const positive = COLOUR_MAPS[style.colours].isStrongDark ? [...RAMPS.neutral].reverse() : RAMPS.neutral;
  return { values: findings.maps[`pip_${sign}`], scale: { unit, hidden: 0.1, lowest: 0.1, highest: 1, positive } };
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
  const gap = 3.2 * em;
  scales.forEach((scale, index) => {
    const spans = spansOf(scale);
    const paint = painter({ ...scale, hidden: 0 });
    const whole = Math.min(22 * em, slot - 4 * em);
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
      const hasMiddle = spans.length === 1 && to - from > 0.11 && width > 9 * em;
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
  });
  const units = scales.map(({ unit }) => scene.wrap(unit, slot - em));
  units.forEach((lines, index) => scene.lines(lines, [(index + 0.5) * slot, top + 3.35 * em]));
  scene.height = top + (2.75 + LINE * Math.max(...units.map(({ length }) => length))) * em;
}

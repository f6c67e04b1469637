import type { Random } from './random';
import { millsRatio } from './special';

/** The integral of exp((lower² − t²)/2) over an interval on the positive side. */
function tailMass(lower: number, upper: number): number {
  if (upper === Infinity) return millsRatio(lower);
  const width = upper - lower;
  const drop = (width * (upper + lower)) / 2;
  // Over a nearly flat stretch the difference below would cancel; Simpson's rule is good to 1e-7 there.
  if (drop < 0.02) return (width * (1 + 4 * Math.exp((-width * (lower + width / 4)) / 2) + Math.exp(-drop))) / 6;
  return millsRatio(lower) - Math.exp(-drop) * millsRatio(upper);
}

/** The integral of the standard normal curve over an interval, divided by its greatest height there. */
export function massOverPeak(lower: number, upper: number): number {
  if (lower >= 0) return tailMass(lower, upper);
  if (upper <= 0) return tailMass(-upper, -lower);
  return tailMass(0, upper) + tailMass(0, -lower);
}

/** A standard normal draw within an interval, by rejection. It holds however far out the interval lies. */
export function truncatedNormal(random: Random, lower: number, upper: number): number {
  if (upper <= 0) return -truncatedNormal(random, -upper, -lower);
  const nearest = Math.max(lower, 0);
  const drop = (Math.max(lower * lower, upper * upper) - nearest * nearest) / 2;
  for (;;) {
    if (drop < 1) {
      const draw = lower + (upper - lower) * random.uniform();
      if (2 * random.exponential() > draw * draw - nearest * nearest) return draw;
    } else if (lower < 0) {
      const draw = random.normal();
      if (draw > lower && draw < upper) return draw;
    } else {
      // The best exponential envelope (Robert 1995).
      const rate = (lower + Math.sqrt(lower * lower + 4)) / 2;
      const draw = lower + random.exponential() / rate;
      if (draw <= upper && 2 * random.exponential() > (draw - rate) ** 2) return draw;
    }
  }
}

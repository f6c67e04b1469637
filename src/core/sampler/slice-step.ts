import type { Random } from '../numeric/random';

/**
 * One slice step from 0 (Neal 2003): a bracket of the given width is placed at random and shrunk until it
 * yields a point of the slice. `change` gives the log density there, less that at 0. Its last call is at the result.
 */
export function sliceStep(random: Random, width: number, change: (step: number) => number): number {
  const level = -random.exponential();
  let lower = -width * random.uniform();
  let upper = lower + width;
  while (upper - lower > 1e-9 * width) {
    const step = lower + (upper - lower) * random.uniform();
    if (change(step) >= level) return step;
    if (step < 0) lower = step;
    else upper = step;
  }
  if (Number.isNaN(change(0))) throw new Error('The log-likelihood is not a number.');
  return 0;
}

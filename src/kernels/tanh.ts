import { horner } from './lanes';

/** out = tanh(scale·x) where x lies beyond ±threshold, and 0 elsewhere. */
export function thresholdedTanh(out: usize, values: usize, scale: f32, threshold: f32, length: usize): void {
  const limit = f32x4.splat(threshold);
  const one = f32x4.splat(1);
  const toPower = f32x4.splat(2 * scale * Mathf.LOG2E);
  for (let at: usize = 0, end = length * 4; at < end; at += 16) {
    const x = v128.load(values + at);
    const magnitude = f32x4.abs(x);
    // exp(2·scale·|x|) = 2^whole · exp(rest), and less 1 it keeps its precision near 0.
    const power = f32x4.pmin(f32x4.mul(magnitude, toPower), f32x4.splat(40));
    const whole = f32x4.nearest(power);
    const rest = f32x4.mul(f32x4.sub(power, whole), f32x4.splat(Mathf.LN2));
    const tail = horner(rest, horner(rest, f32x4.splat(1.0 / 720), 1.0 / 120), 1.0 / 24);
    const series = f32x4.mul(rest, horner(rest, horner(rest, horner(rest, tail, 1.0 / 6), 0.5), 1));
    // Adding 2²³ + 127 leaves the biased exponent in the low bits.
    const doubled = i32x4.shl(f32x4.add(whole, f32x4.splat(8388735)), 23);
    const lessOne = f32x4.add(f32x4.mul(doubled, series), f32x4.sub(doubled, one));
    const tanh = f32x4.div(lessOne, f32x4.add(lessOne, f32x4.splat(2)));
    v128.store(out + at, v128.and(v128.or(tanh, v128.xor(x, magnitude)), f32x4.gt(magnitude, limit)));
  }
}

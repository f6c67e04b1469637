import { CHUNK_BYTES, mulAdd, total } from './lanes';
import { prefetch } from './prefetch';

const SPANS_AT_ONCE: usize = 16;

/** target += factor · source */
export function addScaled(target: usize, source: usize, factor: f32, length: usize): void {
  const scale = f32x4.splat(factor);
  for (const end = target + length * 4; target < end; target += 32, source += 32) {
    v128.store(target, mulAdd(scale, v128.load(source), v128.load(target)));
    v128.store(target, mulAdd(scale, v128.load(source, 16), v128.load(target, 16)), 16);
  }
}

/** out = firstFactor · first + secondFactor · second */
export function combine(
  out: usize,
  first: usize,
  firstFactor: f32,
  second: usize,
  secondFactor: f32,
  length: usize,
): void {
  const firstScale = f32x4.splat(firstFactor);
  const secondScale = f32x4.splat(secondFactor);
  for (let at: usize = 0, end = length * 4; at < end; at += 16)
    v128.store(out + at, mulAdd(firstScale, v128.load(first + at), f32x4.mul(secondScale, v128.load(second + at))));
}

/** out[i] = factor · left[i] · right[i] */
export function multiplyEach(out: usize, left: usize, right: usize, factor: f32, length: usize): void {
  const scale = f32x4.splat(factor);
  for (let at: usize = 0, end = length * 4; at < end; at += 16)
    v128.store(out + at, f32x4.mul(scale, f32x4.mul(v128.load(left + at), v128.load(right + at))));
}

/** target[i] /= divisors[i] */
export function divideEach(target: usize, divisors: usize, length: usize): void {
  for (let at: usize = 0, end = length * 4; at < end; at += 16)
    v128.store(target + at, f32x4.div(v128.load(target + at), v128.load(divisors + at)));
}

/** target[i] += left[i] · right[i] */
export function addProducts(target: usize, left: usize, right: usize, length: usize): void {
  for (let at: usize = 0, end = length * 4; at < end; at += 16)
    v128.store(target + at, mulAdd(v128.load(left + at), v128.load(right + at), v128.load(target + at)));
}

/** Lists each i with |values[i]| > limit, and gives their number. Quick where they are few. */
export function indicesBeyond(out: usize, values: usize, limit: f32, length: usize): i32 {
  const limits = f32x4.splat(limit);
  let count = 0;
  for (let at: usize = 0; at < length; at += 4) {
    const beyond = f32x4.gt(f32x4.abs(v128.load(values + 4 * at)), limits);
    for (let lanes = i32x4.bitmask(beyond); lanes !== 0; lanes &= lanes - 1)
      store<i32>(out + 4 * count++, i32(at) + ctz(lanes));
  }
  return count;
}

export function dot(left: usize, right: usize, length: usize): f64 {
  let sum: f64 = 0;
  for (let at: usize = 0, end = length * 4; at < end;) {
    let low = f32x4.splat(0);
    let high = low;
    for (const stop = min(at + CHUNK_BYTES, end); at < stop; at += 32) {
      low = mulAdd(v128.load(left + at), v128.load(right + at), low);
      high = mulAdd(v128.load(left + at, 16), v128.load(right + at, 16), high);
    }
    sum += total(f32x4.add(low, high));
  }
  return sum;
}

function convolveSpan(out: usize, source: usize, length: usize, weights: usize, taps: usize, stride: usize): void {
  const end = length * 4;
  let at: usize = 0;
  // Each sum waits on its own last addition, so four at once keep the processor busier than two.
  for (; at + 64 <= end; at += 64) {
    let a = f32x4.splat(0);
    let b = a,
      c = a,
      d = a;
    for (let tap: usize = 0, from = source + at; tap < taps; tap++, from += stride * 4) {
      const weight = v128.load32_splat(weights + tap * 4);
      a = mulAdd(weight, v128.load(from), a);
      b = mulAdd(weight, v128.load(from, 16), b);
      c = mulAdd(weight, v128.load(from, 32), c);
      d = mulAdd(weight, v128.load(from, 48), d);
    }
    v128.store(out + at, a);
    v128.store(out + at, b, 16);
    v128.store(out + at, c, 32);
    v128.store(out + at, d, 48);
  }
  for (; at < end; at += 32) {
    let low = f32x4.splat(0);
    let high = low;
    for (let tap: usize = 0, from = source + at; tap < taps; tap++, from += stride * 4) {
      const weight = v128.load32_splat(weights + tap * 4);
      low = mulAdd(weight, v128.load(from), low);
      high = mulAdd(weight, v128.load(from, 16), high);
    }
    v128.store(out + at, low);
    v128.store(out + at, high, 16);
  }
}

/** In bytes. */
function startOf(span: usize): usize {
  return usize(load<i32>(span)) * 4;
}

function lengthOf(span: usize): usize {
  return usize(load<i32>(span, 4) - load<i32>(span));
}

/** out[i] = Σₖ weights[k] · source[i + k·stride], in each of `count` spans. `spans` has each one's start and end. */
export function convolve(
  out: usize,
  source: usize,
  spans: usize,
  count: usize,
  weights: usize,
  taps: usize,
  stride: usize,
): void {
  // What the other taps read, the spans before have mostly read too.
  const lastTap = source + (taps - 1) * stride * 4;
  for (const stop = spans + count * 8; spans < stop;) {
    const end = min(stop, spans + SPANS_AT_ONCE * 8);
    for (let span = spans; span < end; span += 8) prefetch(lastTap + startOf(span), lengthOf(span) * 4);
    for (; spans < end; spans += 8)
      convolveSpan(out + startOf(spans), source + startOf(spans), lengthOf(spans), weights, taps, stride);
  }
}

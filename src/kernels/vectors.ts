import { CHUNK_BYTES, mulAdd, total } from './lanes';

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

/** out[i] = Σₖ weights[k] · source[i + k·stride] */
export function convolve(out: usize, source: usize, length: usize, weights: usize, taps: usize, stride: usize): void {
  for (let at: usize = 0, end = length * 4; at < end; at += 32) {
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

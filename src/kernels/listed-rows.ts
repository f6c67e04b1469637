// Work on the listed rows of two large matrices.
import { mulAdd, total } from './lanes';
import { combine } from './vectors';

/** out[i] = firstFactors[i] · first[listed[i]] + secondFactors[i] · second[listed[i]], for `count` rows. */
export function combineRows(
  out: usize,
  first: usize,
  firstFactors: usize,
  second: usize,
  secondFactors: usize,
  listed: usize,
  count: usize,
  stride: usize,
): void {
  for (let at: usize = 0; at < count * 4; at += 4, out += stride * 4) {
    const start = usize(load<i32>(listed + at)) * stride * 4;
    combine(out, first + start, load<f32>(firstFactors + at), second + start, load<f32>(secondFactors + at), stride);
  }
}

/** With v = listed[i], writes first[v]·shared[i], second[v]·shared[i] and shared[i]·shared[i] from out[3v] on. */
export function rowSums(
  out: usize,
  first: usize,
  second: usize,
  shared: usize,
  listed: usize,
  count: usize,
  stride: usize,
): void {
  for (const stop = listed + count * 4; listed < stop; listed += 4) {
    const row = usize(load<i32>(listed));
    let withFirst = f32x4.splat(0);
    let withSecond = withFirst;
    let withItself = withFirst;
    for (let at = row * stride * 4, end = at + stride * 4; at < end; at += 16, shared += 16) {
      const value = v128.load(shared);
      withFirst = mulAdd(value, v128.load(first + at), withFirst);
      withSecond = mulAdd(value, v128.load(second + at), withSecond);
      withItself = mulAdd(value, value, withItself);
    }
    store<f32>(out + 12 * row, f32(total(withFirst)));
    store<f32>(out + 12 * row, f32(total(withSecond)), 4);
    store<f32>(out + 12 * row, f32(total(withItself)), 8);
  }
}

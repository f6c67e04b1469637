import { mulAdd } from './lanes';

function finish(total: usize, next: usize, term: v128, coefficient: v128): void {
  v128.store(next, term);
  v128.store(total, mulAdd(coefficient, term, v128.load(total)));
}

/**
 * next = gain·A·last − next, and total += coefficient·next. The three have `count` rows of `width`, a multiple of 4.
 * Row p of the sparse A has weights[e] in column targets[e], for e from starts[p] up to starts[p + 1].
 */
export function addChebyshevTerm(
  total: usize,
  next: usize,
  last: usize,
  count: usize,
  width: usize,
  starts: usize,
  targets: usize,
  weights: usize,
  gain: f32,
  coefficient: f32,
): void {
  const gains = f32x4.splat(gain);
  const share = f32x4.splat(coefficient);
  const step = width * 4;
  for (const stop = starts + count * 4; starts < stop; starts += 4, total += step, next += step) {
    const first = usize(load<i32>(starts)) * 4;
    const end = usize(load<i32>(starts, 4)) * 4;
    let at: usize = 0;
    for (; at + 64 <= step; at += 64) {
      let a = f32x4.splat(0);
      let b = a,
        c = a,
        d = a;
      for (let edge = first; edge < end; edge += 4) {
        const weight = v128.load32_splat(weights + edge);
        const from = last + usize(load<i32>(targets + edge)) * step + at;
        a = mulAdd(weight, v128.load(from), a);
        b = mulAdd(weight, v128.load(from, 16), b);
        c = mulAdd(weight, v128.load(from, 32), c);
        d = mulAdd(weight, v128.load(from, 48), d);
      }
      const to = next + at;
      finish(total + at, to, f32x4.sub(f32x4.mul(gains, a), v128.load(to)), share);
      finish(total + at + 16, to + 16, f32x4.sub(f32x4.mul(gains, b), v128.load(to, 16)), share);
      finish(total + at + 32, to + 32, f32x4.sub(f32x4.mul(gains, c), v128.load(to, 32)), share);
      finish(total + at + 48, to + 48, f32x4.sub(f32x4.mul(gains, d), v128.load(to, 48)), share);
    }
    for (; at < step; at += 16) {
      let sum = f32x4.splat(0);
      for (let edge = first; edge < end; edge += 4) {
        const from = last + usize(load<i32>(targets + edge)) * step + at;
        sum = mulAdd(v128.load32_splat(weights + edge), v128.load(from), sum);
      }
      finish(total + at, next + at, f32x4.sub(f32x4.mul(gains, sum), v128.load(next + at)), share);
    }
  }
}

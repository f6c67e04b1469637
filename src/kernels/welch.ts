/**
 * Welch's t, times `factor`, of a part against the rest. `sums` and `squares` are the part's, and t takes the place of
 * the first; `totals` holds the same two rows for all. Where nothing varies, t is 0.
 */
export function welch(
  sums: usize,
  squares: usize,
  totals: usize,
  size: f32,
  rest: f32,
  factor: f32,
  length: usize,
): void {
  const perOwn = f32x4.splat(1 / size);
  const perRest = f32x4.splat(1 / rest);
  const ownError = f32x4.splat(1 / (size * (size - 1)));
  const restError = f32x4.splat(1 / (rest * (rest - 1)));
  const scale = f32x4.splat(factor);
  for (let at: usize = 0, end = length * 4; at < end; at += 16) {
    const own = v128.load(sums + at);
    const ownSquares = v128.load(squares + at);
    const other = f32x4.sub(v128.load(totals + at), own);
    const otherSquares = f32x4.sub(v128.load(totals + end + at), ownSquares);
    const ownMean = f32x4.mul(own, perOwn);
    const otherMean = f32x4.mul(other, perRest);
    const variance = f32x4.add(
      f32x4.mul(f32x4.sub(ownSquares, f32x4.mul(own, ownMean)), ownError),
      f32x4.mul(f32x4.sub(otherSquares, f32x4.mul(other, otherMean)), restError),
    );
    const t = f32x4.div(f32x4.mul(scale, f32x4.sub(ownMean, otherMean)), f32x4.sqrt(variance));
    v128.store(sums + at, v128.and(t, f32x4.gt(variance, f32x4.splat(1e-12))));
  }
}

// Passes down the columns of a rows × stride matrix of images.

/** Adds each column to `totals`, in double precision and from the first row on. */
export function addColumns(totals: usize, values: usize, rows: usize, stride: usize): void {
  for (; rows > 0; rows--) {
    for (let at = totals, end = totals + stride * 8; at < end; at += 16, values += 8)
      v128.store(at, f64x2.add(v128.load(at), f64x2.promote_low_f32x4(v128.load64_zero(values))));
  }
}

/**
 * Sets the flag of each column that has a row in which both images lie within their limits of 0, or with `anyZero` one
 * in which either is 0. `limits` has a row for each image.
 */
export function flagSmall(
  flags: usize,
  first: usize,
  second: usize,
  limits: usize,
  rows: usize,
  stride: usize,
  anyZero: bool,
): void {
  const zero = f32x4.splat(0);
  const zerosCount = i32x4.splat(anyZero ? -1 : 0);
  for (const step = stride * 4; rows > 0; rows--, first += step, second += step) {
    for (let at: usize = 0; at < step; at += 16) {
      const x = f32x4.abs(v128.load(first + at));
      const y = f32x4.abs(v128.load(second + at));
      const small = v128.and(f32x4.le(x, v128.load(limits + at)), f32x4.le(y, v128.load(limits + step + at)));
      const hasZero = v128.and(zerosCount, v128.or(f32x4.eq(x, zero), f32x4.eq(y, zero)));
      v128.store(flags + at, v128.or(v128.load(flags + at), v128.or(small, hasZero)));
    }
  }
}

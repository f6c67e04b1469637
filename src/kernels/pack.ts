// Rows of numbers in 16 bits each. A packed row is its step in single precision, and then each value in whole steps.

/** The step is the row's largest magnitude over 32,767, so a value moves by at most half of that. */
export function packRows(out: usize, values: usize, rows: usize, length: usize): void {
  for (let row: usize = 0; row < rows; row++, out += 4 + 2 * length, values += 4 * length) {
    let lanes = f32x4.splat(0);
    for (let at: usize = 0; at < length; at += 4) lanes = f32x4.pmax(lanes, f32x4.abs(v128.load(values + 4 * at)));
    const largest = max(
      max(f32x4.extract_lane(lanes, 0), f32x4.extract_lane(lanes, 1)),
      max(f32x4.extract_lane(lanes, 2), f32x4.extract_lane(lanes, 3)),
    );
    store<f32>(out, largest / 32767);
    const factor = f32x4.splat(largest > 1e-30 ? 32767 / largest : 0);
    for (let at: usize = 0; at < length; at += 8) {
      const low = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(factor, v128.load(values + 4 * at))));
      const high = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(factor, v128.load(values + 4 * at, 16))));
      v128.store(out + 2 * at, i16x8.narrow_i32x4_s(low, high), 4);
    }
  }
}

export function unpackRows(out: usize, packed: usize, rows: usize, length: usize): void {
  for (let row: usize = 0; row < rows; row++, out += 4 * length, packed += 4 + 2 * length) {
    const step = v128.load32_splat(packed);
    for (let at: usize = 0; at < length; at += 4)
      v128.store(out + 4 * at, f32x4.mul(step, f32x4.convert_i32x4_s(v128.load16x4_s(packed + 2 * at, 4))));
  }
}

/** sum + a·b in four lanes. Not fused, so that every processor rounds alike. */
export function mulAdd(a: v128, b: v128, sum: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** The next term of a polynomial by Horner's rule. */
export function horner(x: v128, sum: v128, coefficient: f32): v128 {
  return mulAdd(x, sum, f32x4.splat(coefficient));
}

/** The total of four lanes, added in double precision. */
export function total(lanes: v128): f64 {
  return (
    f64(f32x4.extract_lane(lanes, 0)) +
    f64(f32x4.extract_lane(lanes, 1)) +
    f64(f32x4.extract_lane(lanes, 2)) +
    f64(f32x4.extract_lane(lanes, 3))
  );
}

/** Bytes of input after which single-precision lanes are emptied into a double. */
export const CHUNK_BYTES: usize = 1024;

import { horner, mulAdd } from './lanes';

const BUFFER_BYTES: usize = 2048;
const BUFFER: usize = memory.data(2048, 16);

/** √(−2·log u), for u uniform on (0, 1] from the top 31 of 32 random bits. */
function radius(bits: v128): v128 {
  const count = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 1)), f32x4.splat(0.5));
  // count = 2^exponent · mantissa, with the mantissa between √½ and √2; log mantissa = 2·atanh(ratio).
  const exponent = i32x4.shr_s(i32x4.sub(count, f32x4.splat(Mathf.SQRT1_2)), 23);
  const mantissa = i32x4.sub(count, i32x4.shl(exponent, 23));
  const ratio = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const square = f32x4.mul(ratio, ratio);
  const series = horner(square, horner(square, horner(square, f32x4.splat(4.0 / 7), 4.0 / 5), 4.0 / 3), 4);
  const halvings = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(31), exponent));
  return f32x4.sqrt(f32x4.sub(f32x4.mul(halvings, f32x4.splat(2 * Mathf.LN2)), f32x4.mul(ratio, series)));
}

/**
 * out = weight·out + standard normal draws, by the Box-Muller transform on four xoshiro128++ streams.
 * `seeds` holds their 16 words. No draw lies beyond 6.7, which a true normal does once in 5·10¹⁰.
 */
export function addNormals(out: usize, weight: f32, length: usize, seeds: usize): void {
  let s0 = v128.load(seeds),
    s1 = v128.load(seeds, 16),
    s2 = v128.load(seeds, 32),
    s3 = v128.load(seeds, 48);
  const scale = f32x4.splat(weight);
  // First the bits, eight words for eight draws, so that the long chains of arithmetic can overlap.
  for (const end = out + length * 4; out < end; out += BUFFER_BYTES) {
    const bytes = min(BUFFER_BYTES, end - out);
    for (let at: usize = 0; at < bytes; at += 16) {
      const sum = i32x4.add(s0, s3);
      v128.store(BUFFER + at, i32x4.add(v128.or(i32x4.shl(sum, 7), i32x4.shr_u(sum, 25)), s0));
      const shifted = i32x4.shl(s1, 9);
      s2 = v128.xor(s2, s0);
      s3 = v128.xor(s3, s1);
      s1 = v128.xor(s1, s2);
      s0 = v128.xor(s0, s3);
      s2 = v128.xor(s2, shifted);
      s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));
    }
    for (let at: usize = 0; at < bytes; at += 32) v128.store(BUFFER + at, radius(v128.load(BUFFER + at)));
    for (let at: usize = 0; at < bytes; at += 32) {
      const bits = v128.load(BUFFER + at, 16);
      // An angle within ±π/2, and the lowest bit for the half of the circle.
      const angle = f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(Mathf.PI / 4294967296));
      const length = v128.xor(v128.load(BUFFER + at), i32x4.shl(bits, 31));
      const x = f32x4.mul(angle, angle);
      let sine = horner(x, horner(x, f32x4.splat(-1.0 / 39916800), 1.0 / 362880), -1.0 / 5040);
      sine = f32x4.mul(angle, horner(x, horner(x, horner(x, sine, 1.0 / 120), -1.0 / 6), 1));
      let cosine = horner(x, horner(x, f32x4.splat(-1.0 / 3628800), 1.0 / 40320), -1.0 / 720);
      cosine = horner(x, horner(x, horner(x, cosine, 1.0 / 24), -1.0 / 2), 1);
      v128.store(out + at, mulAdd(scale, v128.load(out + at), f32x4.mul(length, sine)));
      v128.store(out + at, mulAdd(scale, v128.load(out + at, 16), f32x4.mul(length, cosine)), 16);
    }
  }
}

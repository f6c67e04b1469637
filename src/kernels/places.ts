// Arithmetic on some places side by side, in double precision. A sheet has a row of `width` values for each subject,
// and `listed` names `count` of its rows. Each place's sums run over those rows in order.

function rowAt(sheet: usize, listed: usize, at: usize, width: usize): usize {
  return sheet + usize(load<i32>(listed + at * 4)) * width * 8;
}

/** sheet[row][i] = images[row][columns[i]], for `places` columns of single-precision images. */
export function takePlaces(
  sheet: usize,
  width: usize,
  images: usize,
  stride: usize,
  rows: usize,
  columns: usize,
  places: usize,
): void {
  for (; rows > 0; rows--, sheet += width * 8, images += stride * 4)
    for (let at: usize = 0; at < places; at++)
      store<f64>(sheet + at * 8, f64(load<f32>(images + usize(load<i32>(columns + at * 4)) * 4)));
}

/** images[k][i] = sheet[listed[k]][chosen[i]] · scales[chosen[i]], for `places` chosen places. */
export function putPlaces(
  sheet: usize,
  width: usize,
  listed: usize,
  count: usize,
  scales: usize,
  images: usize,
  stride: usize,
  chosen: usize,
  places: usize,
): void {
  for (let row: usize = 0; row < count; row++, images += stride * 4) {
    const values = rowAt(sheet, listed, row, width);
    for (let at: usize = 0; at < places; at++) {
      const place = usize(load<i32>(chosen + at * 4)) * 8;
      store<f32>(images + at * 4, f32(load<f64>(values + place) * load<f64>(scales + place)));
    }
  }
}

/** Takes weights[k] · Σⱼ weights[j] · sheet[listed[j]] / divisor from each listed row. `sums` is for its own use. */
export function removeAlong(
  sheet: usize,
  width: usize,
  listed: usize,
  count: usize,
  weights: usize,
  divisor: f64,
  sums: usize,
): void {
  const end = width * 8;
  memory.fill(sums, 0, end);
  for (let row: usize = 0; row < count; row++) {
    const values = rowAt(sheet, listed, row, width);
    const weight = v128.load64_splat(weights + row * 8);
    for (let at: usize = 0; at < end; at += 16)
      v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.mul(weight, v128.load(values + at))));
  }
  for (let at: usize = 0; at < end; at += 8) store<f64>(sums + at, load<f64>(sums + at) / divisor);
  for (let row: usize = 0; row < count; row++) {
    const values = rowAt(sheet, listed, row, width);
    const weight = v128.load64_splat(weights + row * 8);
    for (let at: usize = 0; at < end; at += 16)
      v128.store(values + at, f64x2.sub(v128.load(values + at), f64x2.mul(v128.load(sums + at), weight)));
  }
}

/** sums[i] = Σₖ sheet[listed[k]][i] · other[listed[k]][i] */
export function sumProducts(sheet: usize, width: usize, listed: usize, count: usize, other: usize, sums: usize): void {
  memory.fill(sums, 0, width * 8);
  for (let row: usize = 0; row < count; row++) {
    const left = rowAt(sheet, listed, row, width);
    const right = rowAt(other, listed, row, width);
    for (let at: usize = 0; at < width * 8; at += 16)
      v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.mul(v128.load(left + at), v128.load(right + at))));
  }
}

/** In each listed row, sheet[i] = factors[i] · other[i], or with `subtracts` loses that. */
export function applyFactors(
  sheet: usize,
  width: usize,
  listed: usize,
  count: usize,
  other: usize,
  factors: usize,
  subtracts: bool,
): void {
  for (let row: usize = 0; row < count; row++) {
    const values = rowAt(sheet, listed, row, width);
    const source = rowAt(other, listed, row, width);
    for (let at: usize = 0; at < width * 8; at += 16) {
      const product = f64x2.mul(v128.load(factors + at), v128.load(source + at));
      v128.store(values + at, subtracts ? f64x2.sub(v128.load(values + at), product) : product);
    }
  }
}

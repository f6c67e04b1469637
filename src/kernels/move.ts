// Moves values between layouts. JavaScript does that several times more slowly. Lengths need no padding here.

function entry(list: usize, at: usize): usize {
  return usize(load<i32>(list + at)) * 4;
}

/** out[i] = source[indices[i]] */
export function gatherInto(out: usize, source: usize, indices: usize, count: usize): void {
  for (let at: usize = 0, end = count * 4; at < end; at += 4)
    store<u32>(out + at, load<u32>(source + entry(indices, at)));
}

/** target[indices[i]] = source[i] */
export function scatterInto(target: usize, indices: usize, source: usize, count: usize): void {
  for (let at: usize = 0, end = count * 4; at < end; at += 4)
    store<u32>(target + entry(indices, at), load<u32>(source + at));
}

/** In each of `rows` rows, target[to[i]] takes source[from[i]], or with `adds` gains it. */
export function moveColumns(
  target: usize,
  targetStride: usize,
  to: usize,
  source: usize,
  sourceStride: usize,
  from: usize,
  count: usize,
  rows: usize,
  adds: bool,
): void {
  for (; rows > 0; rows--, target += targetStride * 4, source += sourceStride * 4) {
    for (let at: usize = 0, end = count * 4; at < end; at += 4) {
      const place = target + entry(to, at);
      const value = load<f32>(source + entry(from, at));
      store<f32>(place, adds ? load<f32>(place) + value : value);
    }
  }
}

/** Sixteen rows at a time, so that a line of the processor's cache is filled while it is held. */
export function transpose(
  out: usize,
  outStride: usize,
  source: usize,
  stride: usize,
  rows: usize,
  columns: usize,
): void {
  for (let first: usize = 0; first < rows; first += 16) {
    const count = min(16, rows - first);
    for (let column: usize = 0; column < columns; column++) {
      let from = source + (first * stride + column) * 4;
      for (let to = out + (column * outStride + first) * 4, end = to + count * 4; to < end; to += 4, from += stride * 4)
        store<u32>(to, load<u32>(from));
    }
  }
}

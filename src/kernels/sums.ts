import { mulAdd, total } from './lanes';

/** out[v] = Σᵢ first[i][v] · second[order[i]][v], for two rows × stride matrices. */
export function permutedSums(out: usize, first: usize, second: usize, order: usize, rows: usize, stride: usize): void {
  const step = stride * 4;
  for (let column: usize = 0; column < step; column += 32) {
    let low = f32x4.splat(0);
    let high = low;
    for (let row: usize = 0, left = first + column; row < rows; row++, left += step) {
      const right = second + column + usize(load<i32>(order + row * 4)) * step;
      low = mulAdd(v128.load(left), v128.load(right), low);
      high = mulAdd(v128.load(left, 16), v128.load(right, 16), high);
    }
    v128.store(out + column, low);
    v128.store(out + column, high, 16);
  }
}

/** Three sums per row of three rows × stride matrices: first·shared, second·shared and shared·shared. */
export function rowSums(out: usize, first: usize, second: usize, shared: usize, rows: usize, stride: usize): void {
  for (let row: usize = 0, at: usize = 0; row < rows; row++, out += 12) {
    let withFirst = f32x4.splat(0);
    let withSecond = withFirst;
    let withItself = withFirst;
    for (const end = at + stride * 4; at < end; at += 16) {
      const value = v128.load(shared + at);
      withFirst = mulAdd(value, v128.load(first + at), withFirst);
      withSecond = mulAdd(value, v128.load(second + at), withSecond);
      withItself = mulAdd(value, value, withItself);
    }
    store<f32>(out, f32(total(withFirst)));
    store<f32>(out, f32(total(withSecond)), 4);
    store<f32>(out, f32(total(withItself)), 8);
  }
}

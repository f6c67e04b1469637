import { mulAdd } from './lanes';

function sumOneOrder(out: usize, first: usize, second: usize, order: usize, rows: usize, step: usize): void {
  let low = f32x4.splat(0);
  let high = low;
  for (const end = order + rows * 4; order < end; order += 4, first += step) {
    const right = second + usize(load<i32>(order)) * step;
    low = mulAdd(v128.load(first), v128.load(right), low);
    high = mulAdd(v128.load(first, 16), v128.load(right, 16), high);
  }
  v128.store(out, low);
  v128.store(out, high, 16);
}

/** Eight independent sums keep the processor busy, and each row of `first` is loaded once for all of them. */
function sumFourOrders(out: usize, first: usize, second: usize, order: usize, rows: usize, step: usize): void {
  const next = rows * 4;
  let low0 = f32x4.splat(0);
  let high0 = low0;
  let low1 = low0;
  let high1 = low0;
  let low2 = low0;
  let high2 = low0;
  let low3 = low0;
  let high3 = low0;
  for (const end = order + next; order < end; order += 4, first += step) {
    const low = v128.load(first);
    const high = v128.load(first, 16);
    let right = second + usize(load<i32>(order)) * step;
    low0 = mulAdd(low, v128.load(right), low0);
    high0 = mulAdd(high, v128.load(right, 16), high0);
    right = second + usize(load<i32>(order + next)) * step;
    low1 = mulAdd(low, v128.load(right), low1);
    high1 = mulAdd(high, v128.load(right, 16), high1);
    right = second + usize(load<i32>(order + 2 * next)) * step;
    low2 = mulAdd(low, v128.load(right), low2);
    high2 = mulAdd(high, v128.load(right, 16), high2);
    right = second + usize(load<i32>(order + 3 * next)) * step;
    low3 = mulAdd(low, v128.load(right), low3);
    high3 = mulAdd(high, v128.load(right, 16), high3);
  }
  v128.store(out, low0);
  v128.store(out, high0, 16);
  v128.store(out + step, low1);
  v128.store(out + step, high1, 16);
  v128.store(out + 2 * step, low2);
  v128.store(out + 2 * step, high2, 16);
  v128.store(out + 3 * step, low3);
  v128.store(out + 3 * step, high3, 16);
}

/**
 * out[k][v] = Σᵢ first[i][v] · second[orders[k][i]][v], for two rows × stride matrices and k from 0 to `lastOrder`.
 * A caller with one order can leave `lastOrder` out.
 */
export function permutedSums(
  out: usize,
  first: usize,
  second: usize,
  orders: usize,
  rows: usize,
  stride: usize,
  lastOrder: usize,
): void {
  const step = stride * 4;
  for (let column: usize = 0; column < step; column += 32) {
    let k: usize = 0;
    for (; k + 3 <= lastOrder; k += 4)
      sumFourOrders(out + k * step + column, first + column, second + column, orders + k * rows * 4, rows, step);
    for (; k <= lastOrder; k++)
      sumOneOrder(out + k * step + column, first + column, second + column, orders + k * rows * 4, rows, step);
  }
}

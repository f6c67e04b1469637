// Sums of rows under many patterns of signs. Five rows have only 32 signed sums, so those are worked out once and each
// pattern looks its own up, which is the "method of four Russians". A pattern and its mirror image give exact opposites.

const GROUP: usize = 5;
const GROUPS: usize = 4;
/** Bytes of a row that are summed at a time. The tables then fill half of the first-level cache. */
const TILE: usize = 128;
const TABLE: usize = 32 * TILE;
const TABLES: usize = memory.data(4 * 32 * 128, 64);

function rowOrZero(at: usize, end: usize): v128 {
  return at < end ? v128.load(at) : f32x4.splat(0);
}

/** Bit k of a code is set where row k is subtracted. `first` covers rows 0 and 1, and `rest` the other three. */
function storeFour(table: usize, code: usize, first: v128, rest: v128): void {
  const sum = f32x4.add(first, rest);
  const difference = f32x4.sub(first, rest);
  v128.store(table + code * TILE, sum);
  v128.store(table + (code ^ 31) * TILE, f32x4.neg(sum));
  v128.store(table + (code ^ 28) * TILE, difference);
  v128.store(table + (code ^ 3) * TILE, f32x4.neg(difference));
}

function storeEight(table: usize, code: usize, sum: v128, difference: v128, rest: v128): void {
  storeFour(table, code, sum, rest);
  storeFour(table, code | 2, difference, rest);
}

function fillTable(table: usize, rows: usize, step: usize, end: usize): void {
  for (const stop = table + TILE; table < stop; table += 16, rows += 16) {
    const a = rowOrZero(rows, end);
    const b = rowOrZero(rows + step, end);
    const c = rowOrZero(rows + 2 * step, end);
    const d = rowOrZero(rows + 3 * step, end);
    const e = rowOrZero(rows + 4 * step, end);
    const sum = f32x4.add(a, b);
    const difference = f32x4.sub(a, b);
    storeEight(table, 0, sum, difference, f32x4.add(f32x4.add(c, d), e));
    storeEight(table, 8, sum, difference, f32x4.add(f32x4.sub(c, d), e));
    storeEight(table, 16, sum, difference, f32x4.sub(f32x4.add(c, d), e));
    storeEight(table, 24, sum, difference, f32x4.sub(f32x4.sub(c, d), e));
  }
}

function plusEntries(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(sum, f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
}

/** Written out, so that each offset becomes part of its instruction. */
function addEntries(to: usize, a: usize, b: usize, c: usize, d: usize): void {
  v128.store(to, plusEntries(v128.load(to), v128.load(a), v128.load(b), v128.load(c), v128.load(d)));
  v128.store(
    to,
    plusEntries(v128.load(to, 16), v128.load(a, 16), v128.load(b, 16), v128.load(c, 16), v128.load(d, 16)),
    16,
  );
  v128.store(
    to,
    plusEntries(v128.load(to, 32), v128.load(a, 32), v128.load(b, 32), v128.load(c, 32), v128.load(d, 32)),
    32,
  );
  v128.store(
    to,
    plusEntries(v128.load(to, 48), v128.load(a, 48), v128.load(b, 48), v128.load(c, 48), v128.load(d, 48)),
    48,
  );
}

/**
 * out = signs · values, where `values` is rows × stride and the stride is a multiple of 32. For each twenty rows,
 * `codes` has a word for each pattern, in which a bit is set where a row is subtracted. `work` holds 32 values for each.
 */
export function signedSums(
  out: usize,
  codes: usize,
  values: usize,
  patterns: usize,
  rows: usize,
  stride: usize,
  work: usize,
): void {
  const step = stride * 4;
  const end = values + rows * step;
  const workEnd = work + patterns * TILE;
  for (let column: usize = 0; column < step; column += TILE) {
    memory.fill(work, 0, patterns * TILE);
    for (let first: usize = 0, next = codes; first < rows; first += GROUPS * GROUP) {
      for (let group: usize = 0; group < GROUPS; group++)
        fillTable(TABLES + group * TABLE, values + (first + group * GROUP) * step + column, step, end);
      for (let to = work; to < workEnd; to += TILE, next += 4) {
        const code = usize(load<u32>(next));
        const a = TABLES + (code & 31) * TILE;
        const b = TABLES + TABLE + ((code >> 5) & 31) * TILE;
        const c = TABLES + 2 * TABLE + ((code >> 10) & 31) * TILE;
        const d = TABLES + 3 * TABLE + (code >> 15) * TILE;
        addEntries(to, a, b, c, d);
        addEntries(to + 64, a + 64, b + 64, c + 64, d + 64);
      }
    }
    for (let from = work, to = out + column; from < workEnd; from += TILE, to += step)
      for (let at: usize = 0; at < TILE; at += 16) v128.store(to + at, v128.load(from + at));
  }
}

import { floats, integers, kernelExports, rowsOf, type Matrix } from './heap';

/** As in the kernel. */
const [ROWS_IN_A_CODE, TILE] = [20, 32];

const signedSums = kernelExports.signedSums as (...values: number[]) => void;

/**
 * Gives a function for out = signs · values, where every sign is 1 or −1 and the stride of the values is a multiple of
 * 32. It rounds otherwise than `multiply`, and is about three times as fast. Its work space is on the kernels' heap.
 */
export function signedSummer(signs: Matrix): (out: Matrix, values: Matrix) => void {
  const codes = integers(Math.ceil(signs.columns / ROWS_IN_A_CODE) * signs.rows);
  rowsOf(signs).forEach((pattern, at) => {
    for (let row = 0; row < signs.columns; row++)
      if (pattern[row] < 0) codes[Math.floor(row / ROWS_IN_A_CODE) * signs.rows + at] |= 1 << (row % ROWS_IN_A_CODE);
  });
  const work = floats(TILE * signs.rows);
  return (out, { values, rows, stride }) =>
    signedSums(out.values.byteOffset, codes.byteOffset, values.byteOffset, signs.rows, rows, stride, work.byteOffset);
}

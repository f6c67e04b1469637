// The kernels' speed at the shapes that a whole-brain block gives them. Loaded through Vite, which builds them.
import { doubles, floats, matrix, withHeap, type Matrix } from '../src/core/numeric/heap';
import * as kernels from '../src/core/numeric/kernels';
import { evenSum } from '../src/core/numeric/sweeps';
import { Random } from '../src/core/numeric/random';

const VOXELS = 916;
const FUNCTIONS = 61;
const SUBJECTS = 900;
const TILE = 64;

const random = new Random(1);

function filled(rows: number, columns: number): Matrix {
  return matrix(
    rows,
    columns,
    new Float32Array(rows * columns).map(() => random.normal()),
  );
}

/** The best of five spells of a tenth of a second. */
function gigaflops(operations: number, work: () => void): number {
  let best = 0;
  for (let spell = 0; spell < 5; spell++) {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < 100; calls += 10) for (let call = 0; call < 10; call++) work();
    best = Math.max(best, (calls * operations) / (performance.now() - start) / 1e6);
  }
  return best;
}

function product(rows: number, inner: number, columns: number): number {
  const [out, left, right] = [matrix(rows, columns), filled(rows, inner), filled(inner, columns)];
  return gigaflops(2 * rows * inner * columns, () => kernels.multiply(out, left, right));
}

/** GFLOP/s by kernel. The first is the peak. */
export function kernelRates(): [string, number][] {
  return withHeap(() => {
    const [basis, data, sides] = [filled(TILE, FUNCTIONS), filled(TILE, SUBJECTS), matrix(FUNCTIONS, SUBJECTS)];
    const [gram, factor] = [matrix(FUNCTIONS, FUNCTIONS), matrix(FUNCTIONS, FUNCTIONS)];
    const work = doubles(FUNCTIONS ** 2 + 1);
    const [field, slopes] = [filled(1, VOXELS).values, floats(VOXELS)];
    kernels.addTransposedProduct(gram, basis, basis, TILE);
    kernels.factorisePrecision(factor, gram, 1, work);
    return [
      ['matrix product, in cache (the peak)', product(128, 256, 64)],
      ['matrix product for the basis', product(FUNCTIONS + 16, VOXELS, VOXELS)],
      ["subjects' patterns", product(TILE, FUNCTIONS, SUBJECTS)],
      ['triangular solves', gigaflops(FUNCTIONS ** 2 * SUBJECTS, () => kernels.substitute(factor, sides, false))],
      [
        'their linear term',
        gigaflops(2 * TILE * FUNCTIONS * SUBJECTS, () => kernels.addTransposedProduct(sides, basis, data, TILE)),
      ],
      ['marginal sweep', gigaflops(6 * VOXELS, () => evenSum(field, field, 0.1, 1, slopes, 1))],
    ];
  });
}

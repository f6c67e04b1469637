import type { Floats, Matrix } from '../numeric/heap';

/** A batch of random draws at one scale, on the kernels' heap. */
export interface Draws {
  /** From a chunk's products, as families × slots, a row of statistics per draw. It may overwrite the products. */
  statistics(products: Matrix): Floats[];
  /** The statistic that stands for the cluster-forming level, and the z of one beyond it. */
  limit: number;
  toZ(statistic: number): number;
}

/** Which draws. Draw 0 is the data's own. */
export interface DrawNumbers {
  seed: number;
  draws: Int32Array;
}

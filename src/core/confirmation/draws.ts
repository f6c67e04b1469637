import type { Floats, Matrix } from '../numeric/heap';
import type { Study } from '../study/study';
import type { Dependence } from './draw-variance';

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
  /** Whether sums may be looked up in tables, which is quicker but rounds otherwise. */
  byTables?: boolean;
}

/** How a test redraws the families' scores as they might be if there were no effect. */
export interface Randomisation {
  draws: (study: Study, dependence: Dependence, numbers: DrawNumbers) => Draws;
  /** Draws × families, on the kernels' heap: the weights with which each draw adds up the scores. */
  weights: (study: Study, numbers: DrawNumbers) => Matrix;
}

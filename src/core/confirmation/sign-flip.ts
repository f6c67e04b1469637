// The sign-flip test. With no correlation each subject's products are about as likely to have either sign, however
// noisy that subject is in both modalities.
import { chunkCount, CHUNK_SLOTS } from '../study/cache-layout';
import { clear, floats, integers, matrix, rowsOf, withHeap, type Matrix } from '../numeric/heap';
import { addProducts, indicesBeyond, multiply, multiplyEach } from '../numeric/kernels';
import { Purpose, Random } from '../numeric/random';
import { familyMembers } from '../study/scales/families';
import { chunkVoxels, moveChunk, scaleRules, type Scales } from '../study/scales/scales';
import type { Study } from '../study/study';
import { CLUSTER_FORMING_Z, excursionFinder, type Exceedances, type Excursion } from './excursions';
import { varianceRestorer } from './flip-variance';

/** Keeps z finite where every subject has the same product. */
const LEAST_SPREAD = 0.001;

/** A sign for each family. Draw 0 is the data's own. */
export function flipSigns(seed: number, draw: number, familyCount: number): Int8Array {
  const random = new Random(seed, Purpose.flip, draw);
  return Int8Array.from({ length: familyCount }, () => (draw === 0 || random.uniform() < 0.5 ? 1 : -1));
}

/** Draws × families, on the kernels' heap. */
export function flipMatrix(seed: number, draws: Int32Array, familyCount: number): Matrix {
  const flips = matrix(draws.length, familyCount);
  rowsOf(flips).forEach((row, at) => row.set(flipSigns(seed, draws[at], familyCount)));
  return flips;
}

/** For each row of signs f: u = c·Σfp / √Σp², as Student's statistic z = u·√((n − 1)/(n − u²)). */
function flippedExceedances(study: Study, { store, likeness }: Scales, scale: number, flips: Matrix): Exceedances[] {
  const { columns: n } = flips;
  const factors = rowsOf(flips).map(varianceRestorer(study, likeness[scale]));
  const limit = CLUSTER_FORMING_Z * Math.sqrt(n / (n - 1 + CLUSTER_FORMING_Z ** 2));
  const layer = 2 * scale + Number(scaleRules(study)[scale].products > 0);
  const [products, sums] = [matrix(n, CHUNK_SLOTS), matrix(flips.rows, CHUNK_SLOTS)];
  const [productRows, sumRows] = [rowsOf(products), rowsOf(sums)];
  const [norms, beyond] = [floats(CHUNK_SLOTS), integers(CHUNK_SLOTS)];
  const found = factors.map((): Exceedances => ({ voxels: [], z: [] }));
  for (let chunk = 0; chunk < chunkCount(store.order.length); chunk++) {
    const voxels = chunkVoxels(store, chunk);
    moveChunk('read', store, chunk, layer, products);
    clear(norms);
    for (const row of productRows) addProducts(norms, row, row);
    for (let slot = 0; slot < CHUNK_SLOTS; slot++) norms[slot] = norms[slot] > 0 ? 1 / Math.sqrt(norms[slot]) : 0;
    multiply(sums, flips, products);
    sumRows.forEach((row, draw) => {
      multiplyEach(row, row, norms, factors[draw]);
      for (let at = 0, count = indicesBeyond(beyond, row, limit); at < count; at++) {
        const u = row[beyond[at]];
        found[draw].voxels.push(voxels[beyond[at]]);
        found[draw].z.push(u * Math.sqrt((n - 1) / Math.max(LEAST_SPREAD, n - u * u)));
      }
    });
  }
  return found;
}

/** Per scale and draw, what `keep` makes of its excursions. The same signs serve every scale. */
export function flippedExcursions<Kept>(
  study: Study,
  scales: Scales,
  { seed, draws }: { seed: number; draws: Int32Array },
  keep: (excursions: Excursion[]) => Kept,
): Kept[][] {
  const excursions = excursionFinder(study.mask);
  return scales.likeness.map((_, scale) =>
    withHeap(() => {
      const flips = flipMatrix(seed, draws, familyMembers(study).length);
      return flippedExceedances(study, scales, scale, flips).map((beyond) => keep(excursions(beyond)));
    }),
  );
}

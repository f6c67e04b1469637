// A subject's score about a correlation r: p = (x·y − r·(x² + y²)/2) / (1 − r²). It is the subject's pull on Fisher's z,
// and is symmetric about 0 where the true correlation is r.
import { innerProduct } from '../design/residualiser';
import { floats, withHeap, type Floats } from '../numeric/heap';
import { addProducts, combine, multiplyEach } from '../numeric/kernels';
import type { Study } from '../study/study';
import { forResiduals } from './leave-out';

/** Keeps p finite where the modalities are copies of each other. */
const LEAST_UNEXPLAINED = 1e-3;

/**
 * Replaces standardised x and y by two factors whose product is p. With t = r / (1 + √(1 − r²)),
 * (x − t·y)(y − t·x) = (1 + t²)·(x·y − r·(x² + y²)/2). Without a `level`, r is each place's own over all subjects.
 */
export function toInfluenceFactors(first: Floats[], second: Floats[], level?: number): void {
  withHeap(() => {
    const [mixing, scale, own] = [0, 1, 2].map(() => floats(first[0].length));
    first.forEach((x, subject) => addProducts(mixing, x, second[subject]));
    mixing.forEach((total, slot) => {
      const r = level ?? total / first.length;
      const unexplained = Math.max(LEAST_UNEXPLAINED, 1 - r * r);
      const t = r / (1 + Math.sqrt(unexplained));
      mixing[slot] = -t;
      scale[slot] = 1 / (unexplained * (1 + t * t));
    });
    first.forEach((x, subject) => {
      const y = second[subject];
      combine(own, x, 1);
      addProducts(x, mixing, y);
      addProducts(y, mixing, own);
      multiplyEach(x, x, scale);
    });
  });
}

/** Each subject's mean p over some places of the plain images, with r as above. */
export function meanScores(study: Study, members: Int32Array, level?: number): Float64Array {
  const totals = new Float64Array(study.summary.subjectCount);
  const { rowCount } = study.images[0];
  forResiduals(study, members, (x, y) => {
    const r = level ?? innerProduct(x, y) / rowCount;
    const scale = 1 / Math.max(LEAST_UNEXPLAINED, 1 - r * r);
    for (let subject = 0; subject < totals.length; subject++)
      totals[subject] += scale * (x[subject] * y[subject] - (r * (x[subject] ** 2 + y[subject] ** 2)) / 2);
  });
  return totals.map((total) => (total * totals.length) / rowCount / members.length);
}

// What a subject adds to a comparison of groups: p = (x·y − r·(x² + y²)/2) / (1 − r²), with r the pooled correlation.
// It is the subject's pull on Fisher's z, so it has a mean of 0 in both groups whatever correlation they share.
import { floats, withHeap, type Floats } from '../numeric/heap';
import { addProducts, combine, multiplyEach } from '../numeric/kernels';

/** Keeps p finite where the modalities are copies of each other. */
const LEAST_UNEXPLAINED = 1e-3;

/**
 * Replaces standardised x and y by two factors whose product is p. With t = r / (1 + √(1 − r²)),
 * (x − t·y)(y − t·x) = (1 + t²)·(x·y − r·(x² + y²)/2).
 */
export function toInfluenceFactors(first: Floats[], second: Floats[]): void {
  withHeap(() => {
    const [mixing, scale, own] = [0, 1, 2].map(() => floats(first[0].length));
    first.forEach((x, subject) => addProducts(mixing, x, second[subject]));
    mixing.forEach((total, slot) => {
      const r = total / first.length;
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

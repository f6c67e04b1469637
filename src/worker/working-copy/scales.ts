import { inTurns, type SharedWork } from '../../contract/common/signals';
import { estimatorOf } from '../../core/estimate/estimator-of';
import { withHeap } from '../../core/numeric/heap';
import { blurProducts, filterImages } from '../../core/study/scales/blurs';
import { PASSES, type Pass } from '../../core/study/scales/passes';

type Task<Result> = (input: Pass & SharedWork & { count: number }) => [number, Result][];

function shared<Result>(start: (pass: Pass) => (item: number) => Result): Task<Result> {
  return (input) => withHeap(() => inTurns(input, input.count, start(input)));
}

export const SCALE_TASKS = {
  copyImages: shared(PASSES.copyImages),
  filterImages: shared(filterImages),
  sumSquares: shared(PASSES.sumSquares),
  sumCorrelations: shared(PASSES.sumCorrelations),
  multiplyImages: shared((pass) => PASSES.multiplyImages(pass, estimatorOf(pass.study).toScoreFactors)),
  blurProducts: shared((pass) => blurProducts(pass, estimatorOf(pass.study).isRelative)),
};

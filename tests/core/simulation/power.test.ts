import { expect, test } from 'vitest';
import { parseOptions } from '../../../src/contract/tools/simulation-options';
import { estimatorOf } from '../../../src/core/estimate/estimator-of';
import { drawStudy } from '../../../src/core/simulation/draw-study';
import { paperTruth } from '../../../src/core/simulation/paper-design';
import { powerCurve, powerText } from '../../../src/core/simulation/power';
import { trueCorrelations } from '../../../src/core/simulation/truth';
import { createStack } from '../../../src/core/study/image-stack';
import { average, expectClose, range } from '../../support/numbers';
import { python } from '../../support/outside';

/** Twenty replicates at each size, of which so many find the region. */
function simulationOf(found, texts = {}) {
  const replicates = Object.entries(found).flatMap(([subjects, count]) =>
    range(20).map((replicate) => ({
      subjects: Number(subjects),
      method: 'slice',
      confirmed: true,
      positive: { detection: Number(replicate < count) },
      negative: { detection: null },
    })),
  );
  return { replicates, options: parseOptions({ replicates: '20', ...texts }).data };
}

test("the curve has SciPy's Wilson intervals", (context) => {
  const { points } = powerCurve(simulationOf({ 25: 0, 49: 12, 81: 20 }));
  const code =
    "from scipy import stats; result = [v for k in data for v in (k / 20, *stats.binomtest(k, 20).proportion_ci(method='wilson'))]";
  expectClose(
    points.flatMap(({ power, lower, upper }) => [power, lower, upper]),
    python(context, code, [0, 12, 20]),
    1e-4,
  );
});

test('the answer is the number of subjects for 80%, or which way to look for it', () => {
  // Half of the way from √49 to √81.
  expect(powerText(simulationOf({ 25: 0, 49: 12, 81: 20 }))).toMatch(/^About 64 subjects give a power of 80%/);
  expect(powerText(simulationOf({ 25: 3 }, { question: 'groups' }))).toMatch(/only 15% with 25 subjects per group/);
  expect(powerText(simulationOf({ 25: 19 }, { question: 'visits' }))).toMatch(/already 95% with 25 people/);
});

test.each(['relative', 'trend', 'groups', 'visits'])(
  'a study drawn for %s has the effect that was planted',
  (question) => {
    const options = parseOptions({ resolution: '16', question }).data;
    const truth = paperTruth(options, 1, 0);
    const stacks = range(2).map(() => createStack(3000, truth.mask.voxels.length));
    const estimator = estimatorOf(drawStudy({ ...options, truth, seed: 1, replicate: 0, baseline: 0.4, stacks }));
    const found = estimator.onFisherScale(estimator.plainMaps());
    const planted = trueCorrelations(truth, options.noiseFactor).map(Math.atanh);
    const meanAt = (values, sign) => average([...values].filter((_, voxel) => truth.signs[voxel] === sign));
    for (const sign of [1, -1]) {
      expect(sign * meanAt(planted, sign)).toBeGreaterThan(0.1);
      expect((meanAt(found, sign) - meanAt(found, 0)) / meanAt(planted, sign)).toBeCloseTo(1, 0.5);
    }
  },
);

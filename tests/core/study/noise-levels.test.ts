import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { planAnalysis } from '../../../src/core/run/analysis-plan';
import { noiseLevels } from '../../../src/core/study/noise-levels';
import { wholeMask } from '../../support/grids';
import { expectClose, range } from '../../support/numbers';
import { python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { readPairs } from '../../support/small-study';
import { designOf, simulatePairs, studyOf } from '../../support/studies';

const mask = wholeMask([12, 12, 6]);
const scaled = (factor) =>
  simulatePairs(mask).map((pair, subject) =>
    pair.map((map, modality) => map.map((value) => value * factor(subject, modality))),
  );
const scratch = scratchFolders();
const MOVERS = scaled((subject) => 1 + subject / 20);
const noteOf = ({ summary }) => summary.problems.find(({ cause }) => cause.includes('weight of the noisiest')).cause;
const warningsOf = (study, test) =>
  planAnalysis(study, { ...DEFAULT_SETTINGS, test, space: 'other' }, null)
    .problems.filter(({ severity }) => severity === 'warning')
    .map(({ cause }) => cause);

test('noise levels, their correlation and the weights match NumPy, and the note names no one', async (context) => {
  const study = await readPairs(scratch(), mask.grid, MOVERS);
  const { points, weightRatio, correlation, inflation } = noiseLevels(study.summary);
  const expected = python(
    context,
    `y = np.array(data); d = np.sqrt((((y - y.mean(0)) / y.std(0)) ** 2).mean(2)); w = 1 / d.prod(1)
result = [w.max() / w.min(), np.corrcoef(d.T)[0, 1], (w ** -2).mean() / (d ** 2).mean(0).prod(), *(w / w.mean())]`,
    MOVERS,
  );
  expectClose([weightRatio, correlation, inflation, ...points.map(({ weight }) => weight)], expected, 1e-4);
  expect(noteOf(study)).toContain(`${expected[0].toFixed(1)} times`);
  expect(noteOf(study)).toContain(expected[1].toFixed(2));
  expect(noteOf(study)).not.toMatch(/\bs\d/);
});

test('the permutation test is warned of only where the same subjects are noisy in both', () => {
  const movers = studyOf(mask.grid, MOVERS);
  expect(warningsOf(movers, 'permutation')).toEqual([expect.stringContaining('noisy in both')]);
  expect(warningsOf(movers, 'sign-flip')).toEqual([]);
  const unrelated = scaled((subject, modality) => 1 + ((subject >> modality) % 2));
  const opposite = scaled((subject, modality) => 1 + ((subject + modality) % 2));
  for (const pairs of [unrelated, opposite]) expect(warningsOf(studyOf(mask.grid, pairs), 'permutation')).toEqual([]);
});

test('what covariates do to equal noise is not taken for shared noise, nor for a weight', () => {
  const columns = { age: range(30).map((at) => at * at), site: range(30).map((at) => (at === 4 ? 'lone' : 'main')) };
  const levels = noiseLevels(studyOf(mask.grid, simulatePairs(mask), designOf(30, columns)).summary);
  expect(levels.points.map(({ subject }) => subject)).toEqual(range(30).filter((at) => at !== 4));
  expect(levels.weightRatio).toBeLessThan(1.5);
  expect(levels.shared).toBe(false);
  const equal = range(10).map(() => 1);
  expect(noiseLevels({ deviations: [equal, equal] })).toMatchObject({ weightRatio: 1, correlation: 0, shared: false });
});

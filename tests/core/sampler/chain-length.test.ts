import fc from 'fast-check';
import { expect, test } from 'vitest';
import { presetSettings } from '../../../src/contract/analysis/presets';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { planBlocks } from '../../../src/core/model/block-plan';
import { prepareBlock } from '../../../src/core/model/prepare-block';
import { assessConvergence } from '../../../src/core/posterior/convergence';
import { fitBlock } from '../../../src/core/posterior/fit-block';
import { firstLength, nextLength } from '../../../src/core/sampler/chain-length';
import { sampleBlock } from '../../../src/core/sampler/sample-block';
import { wholeMask } from '../../support/grids';
import { simulatePairs, studyOf } from '../../support/studies';

const mask = wholeMask([16, 16, 1], [0, 0, 0], 2);
const inside = (voxel) => Math.hypot((voxel % 16) - 8, Math.floor(voxel / 16) - 8) < 4;

async function fitted(correlation, changes = {}) {
  const study = studyOf(mask.grid, simulatePairs(mask, { fwhm: 1.5, correlation }));
  const settings = { ...DEFAULT_SETTINGS, kernelRange: 5, ...changes };
  const job = { ...planBlocks(mask, 50, 'marginal', settings)[0], study, model: 'marginal', settings, index: 0 };
  let done = 0;
  const fit = await fitBlock(job, prepareBlock(job), (share) => (done += share));
  expect(done).toBeCloseTo(1, 9);
  return fit;
}

test('a block with nothing in it stops after one round, and one with a region goes on until that has settled', async () => {
  expect((await fitted(() => 0, { smallestCorrelation: 0.8 })).report.length.iterations).toBe(220);
  const fit = await fitted((voxel) => 0.7 * inside(voxel), { effectiveDraws: 200 });
  const { rHat, bulkEss } = assessConvergence(fit.pieces[0].correlationSums);
  expect([fit.report.length.iterations > 220, rHat <= 1.02, bulkEss >= 800]).toEqual([true, true, true]);
  // The last round is the run that stating its length would give.
  expect(await fitted((voxel) => 0.7 * inside(voxel), fit.report.length)).toEqual(fit);
});

test('a chain that goes on from its end gives the draws of one that never stopped', () => {
  const study = studyOf(mask.grid, simulatePairs(mask, { fwhm: 1.5, correlation: (voxel) => 0.7 * inside(voxel) }));
  const settings = { ...DEFAULT_SETTINGS, kernelRange: 5 };
  const job = { ...planBlocks(mask, 50, 'marginal', settings)[0], study, model: 'marginal', settings, index: 0 };
  const chain = (iterations, earlier) =>
    sampleBlock(job, prepareBlock(job), { iterations, burnIn: 60 }, 0, () => 0, earlier);
  const [short, long] = [chain(101), chain(150)];
  expect(chain(150, short)).toEqual(long);
  // The earlier draws are taken over, and not made again.
  short.logLikelihoods[0] = 7;
  expect(chain(150, short).logLikelihoods[0]).toBe(7);
});

test('only a near miss keeps its warm-up, and only from method 3 on', () => {
  const burnInAfter = (methodVersion, lacking) => {
    const job = { model: 'multiscale', shares: [], settings: { ...DEFAULT_SETTINGS, methodVersion } };
    return nextLength(job, firstLength(job), lacking, 1000).burnIn;
  };
  expect([burnInAfter(3, 1.2), burnInAfter(3, 5), burnInAfter(2, 1.2)]).toEqual([60, 200, 200]);
});

test("a stated number of iterations is kept, as are the paper's", async () => {
  const { report } = await fitted((voxel) => 0.7 * inside(voxel), { iterations: 50 });
  expect(report.length).toEqual({ iterations: 50, burnIn: 20 });
  expect(firstLength({ model: 'joint', settings: presetSettings('paper') })).toEqual({ iterations: 1000, burnIn: 200 });
});

test.each([
  ['joint', 50, 3000],
  ['joint', 200, 2000],
  ['joint', 900, 1000],
  ['multiscale', 900, 3000],
])('a full block among others, of the %s model with %i subjects, gets at most %i iterations', (model, count, most) => {
  const job = { model, shares: [], study: { summary: { subjectCount: count } }, settings: DEFAULT_SETTINGS };
  expect(nextLength(job, { iterations: 600, burnIn: 120 }, 100, 1500 * 100).iterations).toBe(most);
});

test('rounds grow, keep a stated warm-up, and end even if the block never settles', () => {
  const burnIns = fc.option(fc.integer({ min: 0, max: 99_999 }));
  const models = fc.constantFrom('joint', 'multiscale');
  fc.assert(
    fc.property(
      models,
      burnIns,
      fc.boolean(),
      fc.double({ min: 1.01, max: 1e4, noNaN: true }),
      fc.nat(1e7),
      (model, burnIn, shares, lacking, size) => {
        const job = {
          model,
          shares,
          study: { summary: { subjectCount: 900 } },
          settings: { ...DEFAULT_SETTINGS, burnIn },
        };
        const lengths = [firstLength(job)];
        for (let next; (next = nextLength(job, lengths.at(-1), lacking, size));) {
          expect(next.iterations - next.burnIn).toBeGreaterThan(lengths.at(-1).iterations - lengths.at(-1).burnIn);
          expect(next.burnIn).toBe(burnIn ?? next.burnIn);
          expect(lengths.push(next)).toBeLessThan(12);
        }
      },
    ),
  );
});

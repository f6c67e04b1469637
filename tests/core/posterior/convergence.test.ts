import { execFileSync, spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Random } from '../../../src/core/numeric/random';
import { assessConvergence } from '../../../src/core/posterior/convergence';
import { expectClose, range } from '../../support/numbers';
import { needProgram } from '../../support/outside';

const random = new Random(4);

function autoregressive(length, memory) {
  let value = random.normal();
  return range(length).map(() => (value = memory * value + Math.sqrt(1 - memory * memory) * random.normal()));
}

const CASES = {
  independent: range(4).map(() => autoregressive(500, 0)),
  sticky: range(4).map(() => autoregressive(600, 0.95)),
  antithetic: range(2).map(() => autoregressive(400, -0.6)),
  'apart in mean': range(4).map((chain) => autoregressive(200, 0.5).map((value) => value + chain)),
  'apart in spread': range(3).map((chain) => autoregressive(300, 0.3).map((value) => value * 3 ** chain)),
  'one chain of odd length': [autoregressive(301, 0.7)],
  tied: range(4).map(() => autoregressive(250, 0.6).map(Math.round)),
  'heavy tails': range(4).map(() => autoregressive(250, 0.4).map((value) => value / random.normal())),
  short: range(4).map(() => autoregressive(9, 0.2)),
};

test("R-hat, bulk ESS and tail ESS equal those of R's posterior", (context) => {
  needProgram(context, spawnSync('Rscript', ['-e', 'library(posterior)']).status === 0, 'R with the posterior package');
  const script = `for (line in readLines(file("stdin"))) {
    v <- scan(text = line, quiet = TRUE); x <- matrix(v[-1], ncol = v[1])
    cat(sprintf("%.12g", suppressWarnings(c(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x)))), "\\n")
  }`;
  const input = Object.values(CASES)
    .map((chains) => `${chains.length} ${chains.flat().join(' ')}\n`)
    .join('');
  const expected = execFileSync('Rscript', ['-e', script], { input, encoding: 'utf8' }).trim().split(/\s+/).map(Number);
  expectClose(
    Object.values(CASES).flatMap((chains) => Object.values(assessConvergence(chains))),
    expected,
    1e-8,
  );
});

test('the ESS of an autoregressive chain is near its closed form', () => {
  const { bulkEss, rHat } = assessConvergence(range(4).map(() => autoregressive(20_000, 0.8)));
  expect(bulkEss / ((80_000 * 0.2) / 1.8)).toBeCloseTo(1, 0.7);
  expect(rHat).toBeLessThan(1.01);
});

test('constant draws have no R-hat, but chains stuck at different values have a large one', () => {
  const stuck = (value) => range(20).map(() => value);
  expect(assessConvergence([stuck(2), stuck(2)])).toEqual({ rHat: null, bulkEss: null, tailEss: null });
  expect(assessConvergence([stuck(2), stuck(3)]).rHat).toBeGreaterThan(10);
});

import { expect, test } from 'vitest';
import { flagOf, SETTING_NAMES } from '../../src/contract/analysis/settings';
import { tcgp } from '../support/study-files';

async function flagsListedBy(...words) {
  const { code, stdout } = await tcgp(...words);
  expect(code).toBe(0);
  return stdout.match(/(?<=^ {2})--[\w-]+/gm);
}

test('--help lists the everyday options, and --help-all the rest too', async () => {
  const [everyday, all] = await Promise.all(['--help', '--help-all'].map((flag) => flagsListedBy('analyze', flag)));
  expect(everyday.length).toBeLessThan(25);
  expect(everyday).toEqual(
    expect.arrayContaining(['--subjects', '--covariates', '--site', '--varies-with', '--out', '--help-all']),
  );
  expect(all).toEqual(
    expect.arrayContaining([...everyday, ...SETTING_NAMES.map(flagOf), '--pattern1', '--compare-pairs', '--atlas']),
  );
  expect(all).not.toContain('--group');
});

test("a command's own options stay in its short help", async () => {
  const flags = await flagsListedBy('submit', '--help');
  expect(flags).toEqual(expect.arrayContaining(['--plan-only', '--cancel', '--overwrite']));
  expect(flags).not.toContain('--sampler');
});

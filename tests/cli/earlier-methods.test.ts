import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolders } from '../support/scratch';
import { projectOfFormat2 } from '../support/stored-projects';
import { readMap, readRecord, tcgp } from '../support/study-files';

const scratch = scratchFolders();

function expectSameResults(folder, stored) {
  for (const name of ['pip_positive', 'correlation_mean', 'signed_log_p', 'selected', 'confirmed', 'clusters'])
    expect(readMap(folder, name).values, name).toEqual(readMap(stored, name).values);
  for (const name of ['clusters.csv', 'regions.csv', 'peaks.csv', 'parcels.csv'])
    expect(readFileSync(join(folder, name), 'utf8')).toBe(readFileSync(join(stored, name), 'utf8'));
}

test('a stopped run of method version 2 resumes to what its release wrote, and says how to mend its outlines', async () => {
  const runs = join(projectOfFormat2(scratch()), 'runs');
  const { code, stdout, stderr } = await tcgp('resume', join(runs, 'run-2'));
  expect(code, stderr).toBe(0);
  expect(readRecord(join(runs, 'run-2')).settings).toMatchObject({ methodVersion: 2, connectivity: '6' });
  expectSameResults(join(runs, 'run-2'), join(runs, 'run-1'));
  for (const text of [stdout + stderr, readFileSync(join(runs, 'run-2/report.html'), 'utf8')])
    expect(text).toMatch(/solid region as a ring.*tcgp rerun/s);
});

test('--method-version 2 repeats such a run', async () => {
  const home = projectOfFormat2(scratch());
  const [stored, out] = [join(home, 'runs/run-1'), join(home, 'again')];
  const flags = '--covariates age --chains 2 --iterations 60 --permutations 250 --blocks atlas --space mni'.split(' ');
  const study = ['--subjects', join(home, 'data/subjects.csv'), '--out', out];
  const { code, stderr } = await tcgp('analyze', ...study, ...flags, '--method-version', '2');
  expect(code, stderr).toBe(0);
  expectSameResults(out, stored);
});

test('tcgp rerun repeats it with the current method, keeps it, and refuses a run that has that method', async () => {
  const home = projectOfFormat2(scratch());
  const run = join(home, 'runs/run-1');
  cpSync(run, join(home, 'before'), { recursive: true });
  const { code, stdout, stderr } = await tcgp('rerun', run);
  expect(code, stderr).toBe(0);
  expect(stdout + stderr).not.toContain('as a ring');
  expect(readRecord(`${run}-method-3`).settings).toMatchObject({ methodVersion: 3, connectivity: 'auto', chains: 2 });
  expect(readMap(`${run}-method-3`, 'signed_log_p').values).toEqual(readMap(run, 'signed_log_p').values);
  expectSameResults(run, join(home, 'before'));
  expect(await tcgp('rerun', `${run}-method-3`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/already used the current/),
  });
});

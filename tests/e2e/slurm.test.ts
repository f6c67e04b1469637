import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { wholeMask } from '../support/grids';
import { scratchFolders } from '../support/scratch';
import { TCGP, writeStudy } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { clusterRows, withApp } from './drivers/steps';

const scratch = scratchFolders();

/** Runs the scripts as Slurm would, with tcgp on the PATH. */
function runScripts(run) {
  const bin = join(scratch(), 'bin');
  mkdirSync(bin);
  symlinkSync(TCGP, join(bin, 'tcgp'));
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH, SLURM_ARRAY_TASK_ID: '0' };
  for (const kind of ['prepare', 'shard', 'gather'])
    execFileSync('sh', [`cluster/${kind}.sh`], { cwd: run, env, stdio: 'pipe' });
}

test('a run is prepared for Slurm, computed in a copy, and opened when it is copied back', async (context) => {
  const [laptop, remote] = [scratch(), scratch()];
  const table = writeStudy(join(laptop, 'data'), { mask: wholeMask([8, 8, 6], [-50, -17, 42], 3) });
  await withApp(context, launchChromium, scratch(), async ({ page, pick, click, see, tab, inspect, clipboard }) => {
    await pick(join(laptop, 'project'), 'New project');
    await pick(table, 'Load a subjects table');
    await see('30 subjects paired');
    await tab('Analysis');
    await page.getByRole('radio', { name: /Quick/ }).check();
    await click('Prepare for Slurm');
    const fill = (name, text) => page.getByRole('textbox', { name }).fill(text);
    await fill('Memory', 'plenty');
    await see('Give an amount with its unit');
    expect(await page.getByRole('button', { name: 'Save' }).isDisabled()).toBe(true);
    await inspect('slurm-options');
    for (const [name, text] of Object.entries({ Memory: '3G', Partition: 'short', Threads: '1', Shards: '1' }))
      await fill(name, text);
    await click('Save');
    await see('prepared for Slurm');
    await click('Copy the command');
    await click('Look for results');
    await see('no results in the folder yet');
    expect(await clipboard()).toBe('tcgp submit run-1 --data data');
    await inspect('slurm-steps');

    const run = 'project/runs/run-1';
    expect(readFileSync(join(laptop, run, 'cluster/shard.sh'), 'utf8')).toMatch(/--partition=short\n[^]*--mem=3G\n/);
    cpSync(laptop, remote, { recursive: true });
    runScripts(join(remote, run));
    cpSync(join(remote, run), join(laptop, run), { recursive: true });
    await click('Look for results');
    await click('View results');
    await clusterRows(page).first().waitFor();
  });
});

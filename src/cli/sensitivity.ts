import { Command, InvalidArgumentError } from 'commander';
import { flagOf, SETTING_NAMES } from '../contract/analysis/settings';
import type { Variation } from '../contract/follow-ups/robustness';
import { wordsOf } from '../core/analysis/resolve';
import {
  counterpartHeadings,
  counterpartRows,
  describeFollowed,
  describeRefitted,
  summariseRobustness,
} from '../core/robustness/describe';
import { assessRobustness, robustnessPaths } from '../services/follow-ups/robustness';
import { RunFolder } from '../services/run/run-folder';
import type { Installation } from '../services/system/installation';
import { followJob } from './follow-job';
import { threadsOption } from './setting-options';
import { alignedRows } from './terminal';

const MOST_PRINTED = 20;

function parseVariations(text: string, earlier: Variation[] = []): Variation[] {
  const [, name = '', list = ''] = /^(?:--)?([^=]+)=(.+)$/.exec(text) ?? [];
  const setting = SETTING_NAMES.find((one) => flagOf(one) === `--${name}`);
  const values = list.split(',').map((value) => (value.trim() === '' ? NaN : Number(value)));
  if (setting === undefined || !values.every(Number.isFinite))
    throw new InvalidArgumentError('Give a setting and its values, such as kernel-range=3,8.');
  return [...earlier, ...values.map((value) => ({ setting, value }))];
}

export function sensitivityCommand(installation: Installation): Command {
  return new Command('sensitivity')
    .description("Check a run's robustness: each cluster's size and place under neighbouring priors.")
    .argument('<folder>', "The run's folder.")
    .option(
      '--vary <setting=values>',
      'Try these in place of the usual neighbours, as in kernel-range=3,8. May be repeated.',
      parseVariations,
    )
    .addOption(threadsOption())
    .action(async (path: string, { vary: priors, threads }: { vary?: Variation[]; threads: number }) => {
      const run = new RunFolder(path);
      const robustness = await followJob('Checking robustness', (control) =>
        assessRobustness(installation, run, { threads, priors }, control),
      );
      const { clusters } = robustness;
      const words = wordsOf(await run.readRecord());
      for (const cluster of clusters.slice(0, MOST_PRINTED)) {
        const rows = [['Fit', ...counterpartHeadings(words)], ...counterpartRows(robustness, cluster, words)];
        console.log(`${describeFollowed(cluster, words)}\n${alignedRows(rows)}\n`);
      }
      if (clusters.length > MOST_PRINTED) console.log(`The file below holds all ${clusters.length} clusters.`);
      console.log(summariseRobustness(robustness));
      if (clusters.length > 0) console.log(describeRefitted(robustness));
      console.log(`Wrote ${robustnessPaths(run).table}`);
    });
}

// Scores the built product on data sets whose answer is known. See docs/method/validation.md.
// npm run bench:accuracy -- [--kinds a,b] [--seeds 1-10] [--shared FOLDER] [-- flags for tcgp analyze]
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import pMap from 'p-map';
import { mean, variance } from '../src/core/numeric/arrays';
import { seedsIn } from './kept.mts';
import { analyze, Cases, withScratch, type Score } from './product.mts';

interface Replicate {
  score: Score;
  selectedShare: number;
  /** The largest of the clusters', and of the blocks' thresholds. */
  rHats: [number, number];
}

/** Each kind's scored map and its number of seeds. */
const KINDS: Partial<Record<string, [map: string, seeds: number]>> = {
  'paper-strong': ['selected', 20],
  'paper-weak': ['selected', 20],
  'reference-2d': ['selected', 10],
  'real-planted': ['confirmed', 10],
  'real-tapered': ['confirmed', 10],
  'real-null': ['confirmed', 20],
  brain: ['selected', 1],
};

const { values: options, positionals: extraFlags } = parseArgs({
  allowPositionals: true,
  options: {
    kinds: { type: 'string', default: 'paper-strong,reference-2d,real-planted,real-null' },
    seeds: { type: 'string' },
    shared: { type: 'string', default: '../shared' },
  },
});
const cases = new Cases(options.shared);

function replicate(kind: string, map: string, seed: number): Promise<Replicate> {
  return withScratch(async (scratch) => {
    const fixed = kind === 'reference-2d';
    const data = fixed ? cases.path(join('data', kind)) : join(scratch, 'data');
    const inputs = fixed
      ? ['--image1', join(data, 'image1.nii.gz'), '--image2', join(data, 'image2.nii.gz')]
      : await cases.make(kind, data, seed);
    const settings = ['--chains', '1', '--threads', '1', '--seed', String(seed), ...extraFlags];
    const run = await analyze(join(scratch, 'run'), ...inputs, ...settings);
    const { model, study, diagnostics } = run.record;
    const score = await cases.score(data, run, map);
    const selected = map === 'selected' ? score : await cases.score(data, run, 'selected');
    const result: Replicate = {
      score,
      selectedShare: selected.called_voxels / study.voxelCount,
      rHats: [
        Math.max(1, ...diagnostics.clusters.map(({ rHat }) => rHat ?? 1)),
        Math.max(1, ...diagnostics.blocks.map(({ threshold }) => threshold.rHat ?? 1)),
      ],
    };
    console.error(`${kind} seed ${seed}: ${model}, ${run.seconds.toFixed(0)} s, ${row([result])}`);
    return result;
  });
}

function meanAndError(values: number[]): string {
  const error = values.length > 1 ? ` (${Math.sqrt(variance(values) / values.length).toFixed(3)})` : '';
  return mean(values).toFixed(3) + error;
}

function row(replicates: Replicate[]): string {
  const scores = replicates.map(({ score }) => score);
  if (scores[0].both.sensitivity === null) {
    const share = meanAndError(replicates.map(({ selectedShare }) => 100 * selectedShare));
    return `${scores.filter((score) => score.called_voxels > 0).length} of ${scores.length} with any finding, ${share}% of voxels selected`;
  }
  const [clusters, threshold] = [0, 1].map((at) => Math.max(...replicates.map(({ rHats }) => rHats[at])).toFixed(3));
  const signs = (['positive', 'negative', 'both'] as const).map(
    (sign) =>
      `${sign} ${meanAndError(scores.map((score) => score[sign].sensitivity ?? NaN))} / ${meanAndError(scores.map((score) => score[sign].fdr))}`,
  );
  return `${signs.join(', ')}; largest R-hat ${clusters} (clusters), ${threshold} (threshold)`;
}

for (const kind of options.kinds.split(',')) {
  const plan = KINDS[kind];
  if (!plan) throw new Error(`No such kind: ${kind}. Choose from ${Object.keys(KINDS).join(', ')}.`);
  const seeds = seedsIn(options.seeds ?? `1-${plan[1]}`);
  const results = await pMap(seeds, (seed) => replicate(kind, plan[0], seed), { concurrency: availableParallelism() });
  console.log(
    `${kind}, ${plan[0]} map, seeds ${seeds[0]} to ${seeds[seeds.length - 1]}, sensitivity / FDR (SE): ${row(results)}`,
  );
}

// Scores the built product on regions planted in real noise, beside the field's usual test. See docs/method/validation.md.
// A number after a kind is its count of subjects.
// npm run bench:realistic -- [--kinds a,b:150] [--seeds 1001-1010] [--fine] [--keep FILE] [--shared FOLDER] [-- flags]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { mean } from '../src/core/numeric/arrays';
import { keptIn, seedsIn } from './kept.mts';
import { analyze, Cases, withScratch } from './product.mts';

interface Score {
  called: number;
  sensitivity: number | null;
  fdr: number;
}

const { values: options, positionals: extraFlags } = parseArgs({
  allowPositionals: true,
  options: {
    kinds: { type: 'string', default: 'weak-mixed,weak-smooth,weak-amplitude,broad,white' },
    seeds: { type: 'string', default: '1001-1010' },
    fine: { type: 'boolean', default: false },
    keep: { type: 'string', default: 'bench-results/realistic.jsonl' },
    shared: { type: 'string', default: '../shared' },
  },
});
const QUESTIONS: Partial<Record<string, string[]>> = {
  groups: ['--compare-groups', 'arm'],
  level: ['--relative'],
  age: ['--varies-with', 'age'],
  visits: ['--compare-groups', 'visit', '--family', 'person'],
};
const cases = new Cases(options.shared, 'realistic');
const kept = keptIn<Score[]>(options.keep);

/** Ours, then the usual test's, which can answer only where they correlate. */
function replicate(name: string, seed: number): Promise<Score[]> {
  const [kind, ...subjects] = name.split(':');
  const size = [...(options.fine ? [] : ['--coarse']), ...subjects.flatMap((count) => ['--subjects', count])];
  const question = QUESTIONS[kind] ?? [];
  return withScratch(async (scratch) => {
    const data = join(scratch, 'data');
    const inputs = await cases.make(kind, data, seed, ...size);
    const run = await analyze(join(scratch, 'run'), ...inputs, ...question, '--seed', String(seed), ...extraFlags);
    const ours = await cases.score<Score>(data, run, 'confirmed');
    return question.length > 0 ? [ours] : [ours, await cases.baseline<Score>(data)];
  });
}

function describe(scores: Score[]): string {
  if (scores[0].sensitivity === null) return `${scores.filter(({ called }) => called > 0).length} with a finding`;
  return (['sensitivity', 'fdr'] as const)
    .map((name) => mean(scores.map((score) => score[name] ?? 0)).toFixed(3))
    .join(' / ');
}

for (const kind of options.kinds.split(',')) {
  const results: Score[][] = [];
  for (const seed of seedsIn(options.seeds))
    results.push(await kept([kind, seed, options.fine, ...extraFlags].join(' '), () => replicate(kind, seed)));
  const figures = results[results.length - 1].map((_, at) => describe(results.map((scores) => scores[at])));
  console.log(`${kind}, seeds ${options.seeds}: ${figures.join('; the usual test ')}`);
}

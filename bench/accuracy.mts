// Scores the built product on data sets whose answer is known. See docs/validation.md.
// npm run bench:accuracy -- [--kinds a,b] [--seeds 1-10] [--shared FOLDER] [-- flags for tcgp analyze]
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import pMap from 'p-map';

type Score = Record<'positive' | 'negative' | 'both', { sensitivity: number | null; fdr: number }> & {
  called_voxels: number;
};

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
const cases = resolve(options.shared, 'tools/cases');

async function run(program: string, ...words: string[]): Promise<string> {
  return (await promisify(execFile)(program, words)).stdout.trim();
}

async function replicate(kind: string, map: string, seed: number): Promise<Score> {
  const scratch = await mkdtemp(join(tmpdir(), 'tcgp-bench-'));
  try {
    const fixed = kind === 'reference-2d';
    const data = fixed ? resolve(options.shared, 'data', kind) : join(scratch, 'data');
    const inputs = fixed
      ? ['--image1', join(data, 'image1.nii.gz'), '--image2', join(data, 'image2.nii.gz')]
      : (await run(cases, 'make', kind, data, '--seed', String(seed)))
          .split(/ (?=--)/)
          .flatMap((flag) => flag.split(/ (.*)/, 2));
    const out = join(scratch, 'run');
    const settings = ['--chains', '1', '--threads', '1', '--seed', String(seed), ...extraFlags];
    await run(process.execPath, 'bin/tcgp.js', 'analyze', ...inputs, '--out', out, ...settings);
    const score = JSON.parse(await run(cases, 'score', data, join(out, `maps/${map}.nii.gz`))) as Score;
    const { model, seconds } = JSON.parse(await readFile(join(out, 'run.json'), 'utf8')) as {
      model: string;
      seconds: { total: number };
    };
    console.error(`${kind} seed ${seed}: ${model}, ${seconds.total.toFixed(0)} s, ${row([score])}`);
    return score;
  } finally {
    await rm(scratch, { recursive: true });
  }
}

function meanAndError(values: number[]): string {
  const mean = values.reduce((total, value) => total + value, 0) / values.length;
  const squares = values.reduce((total, value) => total + (value - mean) ** 2, 0);
  return (
    mean.toFixed(3) +
    (values.length > 1 ? ` (${Math.sqrt(squares / values.length / (values.length - 1)).toFixed(3)})` : '')
  );
}

function row(scores: Score[]): string {
  if (scores[0].both.sensitivity === null)
    return `${scores.filter((score) => score.called_voxels > 0).length} of ${scores.length} with any finding`;
  return (['positive', 'negative', 'both'] as const)
    .map(
      (sign) =>
        `${sign} ${meanAndError(scores.map((score) => score[sign].sensitivity ?? NaN))} / ${meanAndError(scores.map((score) => score[sign].fdr))}`,
    )
    .join(', ');
}

if (!existsSync(cases)) throw new Error(`${cases} is missing. Name the folder of the test data with --shared.`);
for (const kind of options.kinds.split(',')) {
  const plan = KINDS[kind];
  if (!plan) throw new Error(`No such kind: ${kind}. Choose from ${Object.keys(KINDS).join(', ')}.`);
  const [first, last = first] = (options.seeds ?? `1-${plan[1]}`).split('-').map(Number) as [number, number?];
  const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const scores = await pMap(seeds, (seed) => replicate(kind, plan[0], seed), { concurrency: availableParallelism() });
  console.log(`${kind}, ${plan[0]} map, seeds ${first} to ${last}, sensitivity / FDR (SE): ${row(scores)}`);
}

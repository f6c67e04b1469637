// Times the built product, one thing at a time. See docs/method/performance.md.
// npm run bench -- [--parts kernels,iteration,mixing,pain,questions,window,threads,scale,brain,samplers,biobank,grayordinates,pairing]
// [--shared FOLDER] [-- flags for grayordinates]
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { build, runnerImport } from 'vite';
import { kernelsPlugin } from '../scripts/kernels-plugin.mts';
import { readVolume } from '../src/worker/inputs/image-file';
import { writeBlobStudy } from './blob-study.mts';
import { timeOpening } from './open-results.mts';
import { timePairing } from './pairing.mts';
import { analyze, Cases, withScratch, type Measured } from './product.mts';

const SAMPLERS = ['slice', 'gibbs', 'hybrid'];

const { values: options, positionals: extraFlags } = parseArgs({
  allowPositionals: true,
  options: {
    parts: {
      type: 'string',
      default:
        'kernels,iteration,mixing,pain,questions,window,threads,scale,brain,samplers,biobank,grayordinates,pairing',
    },
    shared: { type: 'string', default: '../shared' },
  },
});
const cases = new Cases(options.shared);

async function timed(name: string, scratch: string, ...flags: string[]): Promise<Measured> {
  const run = await analyze(join(scratch, name), ...flags);
  const { total, ...stages } = run.record.seconds;
  const parts = Object.entries(stages).map(([stage, seconds]) => `${stage} ${seconds.toFixed(1)}`);
  console.log(
    `${name}: ${run.seconds.toFixed(1)} s (${parts.join(', ')}; ${total.toFixed(1)} with the report), ${(run.peakBytes / 1e9).toFixed(2)} GB`,
  );
  return run;
}

async function dice(...runs: Measured[]): Promise<number> {
  const [one, other] = await Promise.all(runs.map(({ folder }) => readVolume(join(folder, 'maps/selected.nii.gz'), 0)));
  let shared = 0;
  let total = 0;
  for (let voxel = 0; voxel < one.values.length; voxel++) {
    total += Math.abs(one.values[voxel]) + Math.abs(other.values[voxel]);
    if (one.values[voxel] * other.values[voxel] > 0) shared += 2;
  }
  return shared / total;
}

const PARTS: Partial<Record<string, (scratch: string) => Promise<void>>> = {
  pairing: timePairing,

  async kernels() {
    const { module } = await runnerImport<typeof import('./kernel-rates')>('./bench/kernel-rates.ts', {
      plugins: [kernelsPlugin()],
    });
    const rates = module.kernelRates();
    for (const [name, rate] of rates)
      console.log(`${name}: ${rate.toFixed(1)} GFLOP/s, ${((100 * rate) / rates[0][1]).toFixed(0)}%`);
  },

  async iteration(scratch) {
    const inputs = await cases.make('paper-strong', join(scratch, 'data'), 1);
    for (const sampler of SAMPLERS) {
      const flags = [
        '--sampler',
        sampler,
        '--basis-size',
        '64',
        '--iterations',
        '1000',
        '--chains',
        '1',
        '--threads',
        '1',
      ];
      const { record } = await analyze(join(scratch, sampler), ...inputs, ...flags);
      console.log(`${sampler}: ${record.seconds.sample.toFixed(2)} ms an iteration`);
    }
  },

  async mixing(scratch) {
    const inputs = await cases.make('paper-strong', join(scratch, 'data'), 1);
    const runs: Measured[] = [];
    for (const sampler of SAMPLERS) {
      const run = await timed(sampler, scratch, ...inputs, '--sampler', sampler, '--threads', '2');
      const { diagnostics, seconds } = run.record;
      const quantities = { threshold: [diagnostics.blocks[0].threshold], 'worst cluster': diagnostics.clusters };
      for (const [name, all] of Object.entries(quantities)) {
        const draws = Math.min(...all.map(({ bulkEss }) => bulkEss ?? NaN));
        const rHat = Math.max(...all.map(({ rHat }) => rHat ?? NaN));
        console.log(
          `  ${name}: R-hat ${rHat.toFixed(3)}, ${draws.toFixed(0)} effective draws, ${(draws / seconds.sample).toFixed(1)} a second`,
        );
      }
      for (const other of runs)
        console.log(`  Dice with ${other.record.settings.sampler}: ${(await dice(run, other)).toFixed(3)}`);
      runs.push(run);
    }
  },

  async pain(scratch) {
    const inputs = ['--subjects', cases.path('data/pain/subjects.csv')];
    await timed('quick look', scratch, ...inputs, '--preset', 'quick', '--threads', '2');
    await timed('defaults', scratch, ...inputs, '--threads', '2');
  },

  async questions(scratch) {
    await build({
      configFile: false,
      logLevel: 'error',
      plugins: [kernelsPlugin()],
      ssr: { noExternal: true, external: ['piscina'] },
      build: {
        ssr: 'bench/second-question.ts',
        outDir: '.cache/bench',
        rolldownOptions: { output: { format: 'cjs', entryFileNames: 'questions.cjs' } },
      },
    });
    const module = createRequire(import.meta.url)(
      '../.cache/bench/questions.cjs',
    ) as typeof import('./second-question');
    for (const seed of [2, 3]) {
      for (const order of [
        [false, true],
        [true, false],
      ]) {
        const folder = join(scratch, `${seed}-${order.join('-')}`);
        const seconds = await module.timeQuestions(cases.path('data/pain/subjects.csv'), folder, seed, order);
        const each = order.map((relative, at) => `${relative ? 'where most' : 'where'} ${seconds[at].toFixed(1)} s`);
        console.log(`seed ${seed}: ${each.join(', then ')} or ${(seconds[1] / seconds[0]).toFixed(2)}`);
      }
    }
  },

  async window(scratch) {
    const { folder } = await analyze(join(scratch, 'pain-run'), '--subjects', cases.path('data/pain/subjects.csv'));
    await timeOpening(folder, scratch, cases.path('tools/electron-runtime'));
  },

  async threads(scratch) {
    const studies = {
      'paper-strong': await cases.make('paper-strong', join(scratch, 'data'), 1),
      pain: ['--subjects', cases.path('data/pain/subjects.csv')],
    };
    for (const [name, inputs] of Object.entries(studies)) {
      const seconds = async (label: string, threads: number): Promise<number> =>
        (await timed(`${name}, ${label}`, scratch, ...inputs, '--threads', String(threads))).seconds;
      const two = await seconds('two threads', 2);
      const one = await seconds('one thread', 1);
      // Two cores may share a cache, a clock or their arithmetic. Separate runs show what the machine can give.
      const [left, right] = await Promise.all(
        ['left', 'right'].map((side) => seconds(`one thread, ${side} of a pair`, 1)),
      );
      const most = one / left + one / right;
      console.log(`  two threads are ${(one / two).toFixed(2)} times as fast, and two runs at once ${most.toFixed(2)}`);
      console.log(`  by Amdahl's law, ${((100 * (most * two - one)) / one / (most - 1)).toFixed(0)}% is serial`);
    }
  },

  async scale(scratch) {
    const study = (cells: number, subjects: number): Promise<Measured> => {
      const inputs = writeBlobStudy(join(scratch, `${cells}-${subjects}`), cells, subjects);
      return timed(
        `${6000 * cells} voxels, ${subjects} subjects`,
        scratch,
        ...inputs,
        '--chains',
        '1',
        '--threads',
        '2',
      );
    };
    const base = await study(1, 900);
    for (const [cells, subjects] of [
      [10, 900],
      [1, 9000],
    ])
      console.log(`  ${((await study(cells, subjects)).seconds / base.seconds).toFixed(1)} times the first`);
  },

  async samplers(scratch) {
    const inputs = await cases.make('brain', join(scratch, 'data'), 2);
    const flags = '--iterations 100 --chains 1 --permutations 0 --threads 2'.split(' ');
    for (const sampler of SAMPLERS) await timed(sampler, scratch, ...inputs, ...flags, '--sampler', sampler);
  },

  async biobank(scratch) {
    const [small, data] = [join(scratch, 'small'), join(scratch, 'data')];
    await cases.make('brain', small, 1, '--subjects', '10');
    const maker = join(import.meta.dirname, 'biobank-study.py');
    execFileSync('/usr/bin/python3', ['-B', maker, data, join(small, 'mask.nii.gz'), '5000']);
    const flags = ['--mask', join(data, 'mask.nii'), '--model', 'multiscale', '--threads', '2'];
    const seconds = async (count: number): Promise<number> =>
      (await timed(`${count} subjects`, scratch, '--subjects', join(data, `subjects-${count}.csv`), ...flags)).seconds;
    const first = await seconds(900);
    console.log(`  ${((await seconds(5000)) / first).toFixed(1)} times the first`);
  },

  async grayordinates(scratch) {
    const data = join(scratch, 'data');
    const inputs = cases.makeGrayordinates(data);
    const { folder, record } = await timed('grayordinates', scratch, ...inputs, '--threads', '2', ...extraFlags);
    const [truth, found] = [join(data, 'truth.dscalar.nii'), join(folder, 'maps/confirmed.dscalar.nii')];
    const count = (expression: string): number => {
      const out = join(scratch, 'count.dscalar.nii');
      execFileSync('wb_command', ['-cifti-math', expression, out, '-var', 'a', truth, '-var', 'b', found]);
      return Number(execFileSync('wb_command', ['-cifti-stats', out, '-reduce', 'SUM'], { encoding: 'utf8' }));
    };
    const [hits, planted, called] = ['a * b > 0', 'abs(a) + 0 * b', 'abs(b) + 0 * a'].map(count);
    console.log(
      `  ${record.study.voxelCount} grayordinates, read by wb_command: sensitivity ${(hits / planted).toFixed(3)}, FDR ${(1 - hits / called).toFixed(3)}`,
    );
  },

  async brain(scratch) {
    const data = join(scratch, 'data');
    const run = await timed(
      'brain',
      scratch,
      ...(await cases.make('brain', data, 2)),
      '--chains',
      '1',
      '--threads',
      '2',
    );
    for (const map of ['selected', 'confirmed']) {
      const { sensitivity, fdr } = (await cases.score(data, run, map)).both;
      console.log(`  ${map}: sensitivity ${sensitivity?.toFixed(3)}, FDR ${fdr.toFixed(3)}`);
    }
  },
};

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of options.parts.split(',')) {
  const part = PARTS[name];
  if (!part) throw new Error(`No such part: ${name}. Choose from ${Object.keys(PARTS).join(', ')}.`);
  console.log(`\n# ${name}`);
  await withScratch(part);
}

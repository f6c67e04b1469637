// Counts the studies of real noise in which the test finds something. See docs/method/validation.md.
// npm run bench:alarms -- [--kinds a,b] [--seeds 1001-1200] [--test permutation] [--draws N] [--keep FILE] [--shared FOLDER]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { runnerImport } from 'vite';
import { kernelsPlugin } from '../scripts/kernels-plugin.mts';
import { settingsSchema } from '../src/contract/analysis/settings';
import { keptIn, seedsIn } from './kept.mts';
import { Cases, withScratch } from './product.mts';

const { values: options } = parseArgs({
  options: {
    kinds: { type: 'string', default: 'null-shuffled,null-scaled,null-local,null-movers,null-skewed' },
    seeds: { type: 'string', default: '1001-1200' },
    test: { type: 'string', default: 'sign-flip' },
    draws: { type: 'string', default: '1000' },
    keep: { type: 'string', default: 'bench-results/false-alarms.jsonl' },
    shared: { type: 'string', default: '../shared' },
  },
});
const { module: product } = await runnerImport<typeof import('./confirm-study')>('./bench/confirm-study.ts', {
  plugins: [kernelsPlugin()],
});
const kept = keptIn<boolean[]>(options.keep);
const maker = spawn(
  '/usr/bin/python3',
  ['-B', 'bench/null-studies.py', new Cases(options.shared).path('tools/realistic')],
  {
    stdio: ['pipe', 'pipe', 'inherit'],
  },
);
maker.on('exit', (code) => code && process.exit(code));
const answers = createInterface(maker.stdout);

await product.withWorker(async (pool) => {
  for (const kind of options.kinds.split(',')) {
    const seeds = seedsIn(options.seeds);
    const counts = [0, 0, 0];
    for (const seed of seeds) {
      const fired = await kept(`${options.test} ${options.draws} ${kind} ${seed}`, () =>
        withScratch(async (folder) => {
          maker.stdin.write(`${kind} ${seed} ${folder}\n`);
          await once(answers, 'line');
          return product.fires(
            pool,
            folder,
            kind,
            settingsSchema.parse({ seed, test: options.test, permutations: Number(options.draws) }),
          );
        }),
      );
      fired.forEach((did, at) => (counts[at] += Number(did)));
    }
    const [clusters, mask, regions] = counts.map((count) => `${count} (${((100 * count) / seeds.length).toFixed(1)}%)`);
    console.log(`${kind}, seeds ${options.seeds}: clusters ${clusters}, whole mask ${mask}, regions ${regions}`);
  }
});
maker.stdin.end();

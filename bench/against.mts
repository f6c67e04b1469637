// Times the built product against an earlier commit. They take turns of a second, so both meet the same changes in a
// shared computer's speed.
// See docs/method/performance.md.
// npm run bench:against -- --commit COMMIT [--parts pain,brain,grayordinates] [--seeds 2-3] [--shared FOLDER]
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { seedsIn } from './kept.mts';
import { Cases, measured, startTcgp, withScratch, type Measured, type Usage } from './product.mts';

type Started = ReturnType<typeof startTcgp>;

const TURN_MS = 1000;

const { values: options } = parseArgs({
  options: {
    commit: { type: 'string', default: 'HEAD' },
    parts: { type: 'string', default: 'pain,brain,grayordinates' },
    seeds: { type: 'string', default: '2-3' },
    shared: { type: 'string', default: '../shared' },
  },
});
const cases = new Cases(options.shared);

/** With that commit's own dependencies. The build is kept for the next time. */
function build(commit: string): string {
  const root = resolve('.cache', `commit-${commit}`);
  if (existsSync(join(root, 'out/renderer/index.html'))) return root;
  mkdirSync(root, { recursive: true });
  execFileSync('tar', ['-x', '-C', root], { input: execFileSync('git', ['archive', commit], { maxBuffer: 1e9 }) });
  execFileSync('npm', ['run', '-s', 'setup'], { cwd: root, stdio: 'inherit' });
  return root;
}

const roots = [build(execFileSync('git', ['rev-parse', '--short', options.commit], { encoding: 'utf8' }).trim()), '.'];

/** Runs a command with each build. The one whose turn it is not stands still, and that time is not counted. */
async function inTurns(wordsOf: (index: number) => string[]): Promise<Usage[]> {
  const jobs = roots.map(() => ({ seconds: 0, started: null as Started | null, usage: null as Usage | null }));
  while (jobs.some(({ usage }) => !usage))
    for (const [index, job] of jobs.entries()) {
      if (job.usage) continue;
      const start = performance.now();
      job.started?.child.kill('SIGCONT');
      job.started ??= startTcgp(roots[index], ...wordsOf(index));
      job.usage = await Promise.race([job.started.ended, sleep(TURN_MS, null)]);
      job.started.child.kill('SIGSTOP');
      job.seconds += (performance.now() - start) / 1000;
    }
  return jobs.flatMap(({ seconds, usage }) => (usage ? { ...usage, seconds } : []));
}

function report(name: string, [earlier, ours]: Usage[], measure: 'seconds' | 'processorSeconds'): void {
  const times = `${ours[measure].toFixed(1)} s against ${earlier[measure].toFixed(1)} s`;
  const ratio = (ours[measure] / earlier[measure]).toFixed(2);
  console.log(`${name}: ${times}, ${ratio} of ${options.commit}; ${(ours.peakBytes / 1e9).toFixed(2)} GB`);
}

async function analyzeBoth(name: string, scratch: string, ...flags: string[]): Promise<Measured[]> {
  const folders = roots.map((_, index) => join(scratch, `run${index}`));
  const usages = await inTurns((index) => ['analyze', '--out', folders[index], ...flags, '--threads', '2']);
  report(name, usages, 'seconds');
  return Promise.all(usages.map((usage, index) => measured(folders[index], usage)));
}

const PARTS: Partial<Record<string, (scratch: string, seed: number) => Promise<void>>> = {
  async pain(scratch, seed) {
    const inputs = ['--subjects', cases.path('data/pain/subjects.csv')];
    await analyzeBoth(`pain, seed ${seed}`, scratch, ...inputs, '--seed', String(seed));
  },

  async export(scratch, seed) {
    const runs = await analyzeBoth(
      'pain',
      scratch,
      '--subjects',
      cases.path('data/pain/subjects.csv'),
      '--seed',
      String(seed),
    );
    const exports = await inTurns((index) => ['export', runs[index].folder]);
    report('its export, processor time', exports, 'processorSeconds');
  },

  async grayordinates(scratch, seed) {
    const inputs = cases.makeGrayordinates(join(scratch, 'data'));
    await analyzeBoth(`grayordinates, seed ${seed}`, scratch, ...inputs, '--seed', String(seed));
  },

  async brain(scratch, seed) {
    const data = join(scratch, 'data');
    const inputs = await cases.make('brain', data, seed);
    const [, ours] = await analyzeBoth(`brain, seed ${seed}`, scratch, ...inputs, '--chains', '1');
    console.log(`  selected: ${JSON.stringify(await cases.score(data, ours, 'selected'))}`);
  },
};

for (const name of options.parts.split(',')) {
  const part = PARTS[name];
  if (!part) throw new Error(`No such part: ${name}. Choose from ${Object.keys(PARTS).join(', ')}.`);
  for (const seed of seedsIn(options.seeds)) await withScratch((scratch) => part(scratch, seed));
}

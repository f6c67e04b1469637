// Times the built product and an earlier commit in turn, since a ratio holds where a shared computer's speed does not.
// See docs/method/performance.md.
// npm run bench:against -- --commit COMMIT [--parts pain,brain,grayordinates] [--seeds 2-3] [--shared FOLDER]
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { seedsIn } from './kept.mts';
import { analyzeWith, Cases, tcgp, withScratch, type Measured, type Usage } from './product.mts';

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

async function inTurn<Value>(work: (root: string, index: number) => Promise<Value>): Promise<Value[]> {
  return [await work(roots[0], 0), await work(roots[1], 1)];
}

function report(name: string, [earlier, ours]: Usage[], measure: 'seconds' | 'processorSeconds'): void {
  const times = `${ours[measure].toFixed(1)} s against ${earlier[measure].toFixed(1)} s`;
  const ratio = (ours[measure] / earlier[measure]).toFixed(2);
  console.log(`${name}: ${times}, ${ratio} of ${options.commit}; ${(ours.peakBytes / 1e9).toFixed(2)} GB`);
}

async function analyzeBoth(name: string, scratch: string, ...flags: string[]): Promise<Measured[]> {
  const runs = await inTurn((root, index) =>
    analyzeWith(root, join(scratch, `run${index}`), ...flags, '--threads', '2'),
  );
  report(name, runs, 'seconds');
  const stages = Object.entries(runs[1].record.seconds).map(([stage, seconds]) => `${stage} ${seconds.toFixed(1)}`);
  console.log(`  ${stages.join(', ')}`);
  return runs;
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
    const exports = await inTurn((root, index) => tcgp(root, 'export', runs[index].folder));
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

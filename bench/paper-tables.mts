// Regenerates the paper's simulation tables with the built product. See docs/method/paper-tables.md.
// paper-tables.csv holds the means that Li, Li and Kang published, each of 100 replicates.
// npm run bench:paper -- [--tables a,b] [--replicates 5 | gibbs=2,hybrid=3] [--saved FOLDER] [-- flags for tcgp simulate]
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import Papa from 'papaparse';
import { PAPER_COMPARATOR_NAMES, SCREEN_NAMES } from '../src/contract/follow-ups/comparison';
import {
  describeEstimate,
  scoredLabel,
  SIGNS,
  simulationSchema,
  type Simulation,
} from '../src/contract/tools/simulation';

const ROOT = resolve(import.meta.dirname, '..');
const MEASURES = ['sensitivity', 'specificity', 'fdr'] as const;

/** Methods that are run together. The paper's samplers have chains as long as its own, and the default one settles. */
const GROUPS = {
  comparators: { replicates: 30, flags: `--methods ${[...PAPER_COMPARATOR_NAMES, ...SCREEN_NAMES].join()}` },
  gibbs: { replicates: 25, flags: '--methods gibbs --iterations 1000 --burn-in 200' },
  hybrid: { replicates: 25, flags: '--methods hybrid --iterations 1200 --burn-in 400' },
  slice: { replicates: 25, flags: '--methods slice' },
};
type Group = keyof typeof GROUPS;
const ALL = Object.keys(GROUPS) as Group[];
const COMMON = '--model joint --chains 1 --permutations 0';

/** The paper states no signal for its last two 2D tables. Most of their figures lie between weak and strong. */
const midway = (subjects: number, side: number): string =>
  `--positive-variance 0.45 --negative-variance 0.55 --subjects ${subjects} --resolution ${side}`;
/** 1/16 and 20 are the defaults, so that row is the size table's. */
const batch = (parts: number, interval: number): string =>
  midway(50, 64) +
  (parts === 16 && interval === 20 ? '' : ` --batch-share ${1 / parts} --full-sweep-interval ${interval}`);
const brain = (subjects: number, noise: number): string =>
  `--design brain --voxel-size 4 --slab 8 --spheres 4 --radius 16 --correlation 0.1 --subjects ${subjects} --noise-factor ${noise}`;

const TABLES: Partial<Record<string, { title: string; groups: Group[]; conditions: Record<string, string> }>> = {
  signal: {
    title: '2D, by signal strength',
    groups: ALL,
    conditions: { weak: '--signal weak', strong: '--signal strong' },
  },
  size: {
    title: '2D, by sample size and resolution',
    groups: ALL,
    conditions: Object.fromEntries([
      ...[30, 50, 100].map((subjects) => [`n = ${subjects}`, midway(subjects, 64)] as const),
      ...[32, 64, 100].map((side) => [`m = ${side}×${side}`, midway(50, side)] as const),
    ]),
  },
  batch: {
    title: '2D, by batch size and full-sweep interval',
    groups: ['hybrid'],
    conditions: Object.fromEntries([
      ...[32, 16, 4].map((parts) => [`m/${parts} every 20`, batch(parts, 20)] as const),
      ...[50, 10].map((interval) => [`m/16 every ${interval}`, batch(16, interval)] as const),
    ]),
  },
  brain: {
    title: '3D, by sample size',
    groups: ALL,
    conditions: { 'n = 500': brain(500, 1), 'n = 900': brain(900, 1) },
  },
  'brain-noise': {
    title: '3D, by noise level',
    groups: ALL,
    conditions: { weak: brain(904, 5), strong: brain(904, 0.5) },
  },
};

const { values: options, positionals: extraFlags } = parseArgs({
  allowPositionals: true,
  options: {
    tables: { type: 'string', default: 'signal,size,batch,brain' },
    replicates: { type: 'string', default: '' },
    saved: { type: 'string', default: join(ROOT, '.cache/paper-tables') },
  },
});
const tables = options.tables.split(',').map((name) => {
  const table = TABLES[name];
  if (!table) throw new Error(`No such table: ${name}. Choose from ${Object.keys(TABLES).join(', ')}.`);
  return { name, ...table };
});
for (const part of options.replicates.split(',').filter(Boolean)) {
  const match = new RegExp(`^(?:(${ALL.join('|')})=)?(\\d+)$`).exec(part);
  if (!match) throw new Error(`--replicates takes a number, or NAME=number for any of ${ALL.join(', ')}.`);
  for (const group of match[1] ? [match[1] as Group] : ALL) GROUPS[group].replicates = Number(match[2]);
}
const published = Papa.parse<Record<string, string>>(readFileSync(join(ROOT, 'bench/paper-tables.csv'), 'utf8'), {
  header: true,
}).data;

/** Saved under a hash of its flags, so that a rerun, or another table with the same row, finds it. */
function simulated(condition: string, group: Group): Simulation {
  const { flags, replicates } = GROUPS[group];
  const words = [...`${condition} ${flags} ${COMMON} --replicates ${replicates}`.split(' '), ...extraFlags];
  const named = words.filter((word, at) => word !== '--threads' && words[at - 1] !== '--threads');
  const folder = resolve(options.saved, createHash('sha256').update(named.join(' ')).digest('hex').slice(0, 12));
  console.error(`${existsSync(folder) ? 'Saved' : 'Running'}: tcgp simulate ${words.join(' ')}`);
  if (!existsSync(folder)) {
    const draft = `${folder}-unfinished`;
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft, { recursive: true });
    const command = [join(ROOT, 'bin/tcgp.js'), 'simulate', ...words, '--out', draft];
    execFileSync(process.execPath, command, { stdio: ['ignore', 'ignore', 'inherit'] });
    renameSync(draft, folder);
  }
  return simulationSchema.parse(JSON.parse(readFileSync(join(folder, 'simulation.json'), 'utf8')));
}

for (const { name, title, groups, conditions } of tables) {
  const rows = Object.entries(conditions).flatMap(([condition, flags]) =>
    groups
      .filter((group) => GROUPS[group].replicates > 0)
      .flatMap((group) => {
        const { summary } = simulated(flags, group);
        return summary.map((row) => {
          // The paper does not say whether its integrated rows are tested, so they stand beside both of ours.
          // It has no slice sampler, so ours stands beside its exact one.
          const method = row.method.replace('screen', 'integrated').replace('slice', 'gibbs');
          const theirs = published.find(
            (each) => each.table === name && each.condition === condition && each.method === method && !row.confirmed,
          );
          const cells = SIGNS.flatMap((sign) =>
            MEASURES.map(
              (measure) =>
                `${describeEstimate(row[sign][measure]).replace(/ \((.*)\)/, '±$1')} (${theirs?.[`${sign}_${measure}`] ?? '–'})`,
            ),
          );
          return [scoredLabel(row), ...cells];
        });
      })
      .map(([method, ...cells], at) => [at === 0 ? `**${condition}** ${method}` : method, ...cells]),
  );
  const measures = ['+', '−'].flatMap((sign) => ['sensitivity', 'specificity', 'FDR'].map((each) => `${each} ${sign}`));
  const head = ['condition, method', ...measures];
  console.log(`### ${title}\n\nOurs ± standard error (published, from 100 replicates).\n`);
  console.log(`${[head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`);
}

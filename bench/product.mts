// Runs the built product and the shared case maker, as a user would.
import { execFile, execFileSync, type ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import type { RunRecord } from '../src/contract/run/run';

export type Score = Record<'positive' | 'negative' | 'both', { sensitivity: number | null; fdr: number }> & {
  called_voxels: number;
};

export interface Usage {
  /** From starting the command to its end. */
  seconds: number;
  processorSeconds: number;
  peakBytes: number;
}

export interface Measured extends Usage {
  folder: string;
  record: RunRecord;
}

const REPORT_USAGE = `data:text/javascript,process.on('exit',()=>console.log('usage',JSON.stringify(process.resourceUsage())))`;

/** The kinds of study that `shapes.py` writes. */
const SHAPES = ['touching', 'ramp', 'sheet', 'faint', 'box', 'solid-surface', 'skeleton'];

async function run(program: string, ...words: string[]): Promise<string> {
  return (await promisify(execFile)(program, words, { maxBuffer: 1e8 })).stdout.trim();
}

export async function withScratch<Value>(work: (folder: string) => Promise<Value>): Promise<Value> {
  const folder = await mkdtemp(join(tmpdir(), 'tcgp-bench-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** The command as built in the checkout `root`. */
export function startTcgp(root: string, ...words: string[]): { child: ChildProcess; ended: Promise<Usage> } {
  const start = performance.now();
  const command = ['--import', REPORT_USAGE, join(root, 'bin/tcgp.js'), ...words];
  const running = promisify(execFile)(process.execPath, command, { maxBuffer: 1e8 });
  const ended = running.then(({ stdout }) => {
    const usage = JSON.parse([...stdout.matchAll(/^usage (.*)/gm)].at(-1)?.[1] ?? '') as NodeJS.ResourceUsage;
    return {
      seconds: (performance.now() - start) / 1000,
      processorSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
      peakBytes: 1024 * usage.maxRSS,
    };
  });
  return { child: running.child, ended };
}

export async function measured(folder: string, usage: Usage): Promise<Measured> {
  return { folder, ...usage, record: JSON.parse(await readFile(join(folder, 'run.json'), 'utf8')) as RunRecord };
}

export async function analyze(folder: string, ...flags: string[]): Promise<Measured> {
  return measured(folder, await startTcgp('.', 'analyze', '--out', folder, ...flags).ended);
}

/** Data sets with a known answer, from the shared test data. */
export class Cases {
  constructor(
    private readonly shared: string,
    private readonly tool: 'cases' | 'realistic' = 'cases',
  ) {}

  path(name: string): string {
    const path = resolve(this.shared, name);
    if (existsSync(path)) return path;
    throw new Error(`${path} is missing. Name the folder of the test data with --shared.`);
  }

  /** Gives the flags that name the inputs. */
  async make(kind: string, folder: string, seed: number, ...more: string[]): Promise<string[]> {
    const words = [kind, folder, '--seed', String(seed), ...more];
    const flags = SHAPES.includes(kind)
      ? await run('/usr/bin/python3', join(import.meta.dirname, 'shapes.py'), this.path('tools/realistic'), ...words)
      : await this.ask('make', ...words);
    return flags.split(/ (?=--)/).flatMap((flag) => flag.split(/ (.*)/, 2));
  }

  /** 100 subjects on the HCP's 91,282 grayordinates. Gives the flags that name the inputs. */
  makeGrayordinates(folder: string): string[] {
    const meshes = ['lh', 'rh'].map((side) => this.path(`data/formats-more/conte69/conte69_32k_${side}.gii`));
    execFileSync('/usr/bin/python3', ['-B', join(import.meta.dirname, 'grayordinate-study.py'), folder, ...meshes]);
    return ['--subjects', join(folder, 'subjects.csv'), ...meshes.flatMap((mesh) => ['--surface', mesh])];
  }

  async score<Scored = Score>(data: string, { folder, record }: Measured, map: string): Promise<Scored> {
    const ending = record.design.surfaces ? 'L.func.gii' : 'nii.gz';
    return JSON.parse(await this.ask('score', data, join(folder, `maps/${map}.${ending}`))) as Scored;
  }

  /** The score of the field's usual test. */
  async baseline<Scored>(data: string): Promise<Scored> {
    return JSON.parse(await this.ask('baseline', data)) as Scored;
  }

  private ask(...words: string[]): Promise<string> {
    return run(this.path(`tools/${this.tool}`), ...words);
  }
}

import type { RunPlan, RunRecord } from '../../contract/run/run';
import type { Findings } from '../../core/findings/findings';
import { sum } from '../../core/numeric/arrays';
import type { FittedBlock } from '../../core/posterior/block-fit';
import type { Files } from '../../core/publish/files/run-files';
import { allEnded } from '../system/all-ended';
import type { Installation } from '../system/installation';
import { MIXED_ENGINES } from './engine';
import type { Lock } from './lock';
import { atlasFiles } from './run-atlas';
import type { RunFolder } from './run-folder';
import { fitBlocks, runTest, type StageContext } from './stages';
import type { Tracker } from './tracker';

export interface RunResult {
  record: RunRecord;
  findings: Findings;
  /** As `Tracker.pace` gives it. */
  pace: number | null;
}

export interface Completion {
  folder: RunFolder;
  lock: Lock;
  plan: RunPlan;
  onBlock?: (block: FittedBlock) => void;
  /** From the other Slurm jobs: the permutation test's scale, and the time that they took. */
  nullScale?: Float32Array;
  elsewhere?: RunRecord['seconds'][];
}

/** The time so far, with that of other processes on the same run. */
export function secondsSpent(
  tracker: Tracker,
  basisShare: number,
  elsewhere: RunRecord['seconds'][] = [],
): RunRecord['seconds'] {
  const spent = tracker.seconds();
  const added = (name: keyof RunRecord['seconds'], own: number): number =>
    Math.round((own + sum(elsewhere.map((other) => other[name]))) * 1000) / 1000;
  return {
    load: added('load', spent.load + spent.scales),
    basis: added('basis', spent.sample * basisShare),
    sample: added('sample', spent.sample * (1 - basisShare)),
    permute: added('permute', spent.permute),
    total: added('total', sum(Object.values(spent))),
  };
}

/** From a checked study to a finished folder, computing whichever parts have not been saved. */
export async function completeRun(
  installation: Installation,
  context: StageContext,
  { folder, lock, plan, onBlock, nullScale, elsewhere }: Completion,
): Promise<RunResult> {
  const { study, scales, analysis, cost, pool, tracker, checkpoints } = context;
  tracker.expect(cost.seconds);
  tracker.enter('sample');
  const { blocks, basisShare } = await fitBlocks(context, (block) => onBlock?.(block));
  tracker.enter('permute');
  // Read now, while the workers are busy. A failure is met below.
  installation.template().catch(() => undefined);
  const tested = await runTest(context, nullScale);
  tracker.enter('report');
  const problems = [...analysis.problems, ...(checkpoints.mixed ? [MIXED_ENGINES] : [])];
  const plainMaps = await pool.run('plainMaps', study);
  const work = { plan, study, scales, analysis: { ...analysis, problems }, blocks, tested, plainMaps };
  const save = async (files: Files): Promise<void> => {
    await lock.require();
    await folder.saveFiles(files);
  };
  // The maps are compressed and saved while the report is drawn.
  const anatomy = await installation.anatomy();
  const mapping = pool.run('runMaps', work).then(save);
  const concluding = pool.run('finishRun', { work, anatomy });
  await allEnded<unknown>([mapping, concluding]);
  const concluded = await concluding;
  await save(concluded.files);
  if (plan.design.atlas && analysis.labelling) await save(atlasFiles(analysis.labelling, study.mask, study.outputGrid));
  const seconds = secondsSpent(tracker, basisShare, elsewhere);
  const record = { ...concluded.findings.record, finished: new Date().toISOString(), seconds };
  await folder.finish(record);
  return { record, findings: concluded.findings, pace: tracker.pace() };
}

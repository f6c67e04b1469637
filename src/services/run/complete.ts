import type { RunPlan, RunRecord } from '../../contract/run/run';
import type { Findings } from '../../core/findings/findings';
import type { StandingEvidence } from '../../core/findings/resampling';
import { sum } from '../../core/numeric/arrays';
import type { FittedBlock } from '../../core/posterior/block-fit';
import type { Files } from '../../core/publish/files/run-files';
import { allEnded } from '../system/all-ended';
import type { Installation } from '../system/installation';
import { MIXED_ENGINES } from './engine';
import type { Lock } from './lock';
import { reportRun } from './report-stage';
import { atlasFiles } from './run-atlas';
import type { RunFolder } from './run-folder';
import { fitBlocks, type StageContext } from './stages';
import { drawTest } from './test-stage';
import type { Tracker } from './tracker';

/**
 * The evidence on the atlas regions needs no fit. With few subjects it fills the time in which one thread joins the
 * blocks. With more it would outlast that, so it is worked out beside the blocks.
 */
const FEW_SUBJECTS = 150;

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
  const assess = (): Promise<StandingEvidence> =>
    pool.run('standingEvidence', { study, run: plan, labelling: analysis.labelling });
  const early = study.summary.subjectCount > FEW_SUBJECTS ? assess() : undefined;
  const fitting = fitBlocks(context, (block) => onBlock?.(block));
  await allEnded<unknown>(early ? [early, fitting] : [fitting]);
  const { blocks, basisShare } = await fitting;
  tracker.enter('permute');
  const [drawing, plain, anatomy] = [
    drawTest(context, nullScale),
    pool.run('plainMaps', study),
    installation.anatomy(),
  ];
  await allEnded<unknown>([drawing, plain, anatomy]);
  tracker.enter('report');
  const problems = [...analysis.problems, ...(checkpoints.mixed ? [MIXED_ENGINES] : [])];
  const work = { plan, study, scales, analysis: { ...analysis, problems }, blocks, plainMaps: await plain };
  const save = async (files: Files): Promise<void> => {
    await lock.require();
    await folder.saveFiles(files);
  };
  const [drawn, ready] = [await drawing, { anatomy: await anatomy, save }];
  const findings = await reportRun(pool, work, { ...ready, drawn, standing: early ?? assess() });
  if (plan.design.atlas && analysis.labelling) await save(atlasFiles(analysis.labelling, study.mask, study.outputGrid));
  const seconds = secondsSpent(tracker, basisShare, elsewhere);
  const record = { ...findings.record, finished: new Date().toISOString(), seconds };
  await folder.finish(record);
  return { record, findings, pace: tracker.pace() };
}

import { join } from 'node:path';
import type { JobControl } from '../../contract/common/jobs';
import { InputError } from '../../contract/common/problem';
import type { Signals } from '../../contract/common/signals';
import {
  ROBUSTNESS_FORMAT_VERSION,
  robustnessSchema,
  type Robustness,
  type Variation,
} from '../../contract/follow-ups/robustness';
import { findClusters } from '../../core/findings/clusters';
import { sum } from '../../core/numeric/arrays';
import { joinFits, observedMaps } from '../../core/posterior/join';
import { blocksHolding, counterparts, followClusters, robustnessCsv } from '../../core/robustness/follow-clusters';
import { anotherSeed, neighbouringPriors, valueInRun, variedSettings } from '../../core/robustness/neighbouring-priors';
import { withLock } from '../run/lock';
import { readResults, type StoredResults } from '../run/read-results';
import { runLabelling } from '../run/run-atlas';
import { requireUnchanged, type RunFolder } from '../run/run-folder';
import { allEnded } from '../system/all-ended';
import { exists, makeFolder, readStored, saveFile, saveJson } from '../system/files';
import { followSignals } from '../system/follow-signals';
import type { Installation } from '../system/installation';
import { withPool, type Pool } from '../system/pool';
import { withScales } from '../working-copy/with-scales';
import { withStudy } from '../working-copy/with-study';

export function robustnessPaths(run: RunFolder): { folder: string; record: string; table: string } {
  const folder = join(run.path, 'sensitivity');
  return { folder, record: join(folder, 'sensitivity.json'), table: join(folder, 'sensitivity.csv') };
}

/** Null if there is none, or if it is of an earlier run in the same folder. */
export async function readRobustness(run: RunFolder): Promise<Robustness | null> {
  const { record } = robustnessPaths(run);
  if (!(await exists(record))) return null;
  const saved = await readStored(record, robustnessSchema, ROBUSTNESS_FORMAT_VERSION);
  return saved.runFinished === (await run.readRecord()).finished ? saved : null;
}

async function refit(
  installation: Installation,
  pool: Pool,
  results: StoredResults,
  variations: Variation[],
  signals: Signals,
): Promise<Robustness> {
  const { record, mask, maps } = results;
  const { settings, model } = record;
  const atlas = await installation.atlas();
  const findings = { mask, maps, permutations: settings.permutations };
  const { clusters } = findClusters(findings, settings, (await runLabelling(installation, results)).labelling);

  return withStudy(pool, record.design, async ({ study, inputs }) => {
    requireUnchanged(inputs, record.inputs);
    const { blocks } = await pool.run('planAnalysis', { study, settings, atlas });
    const { voxels } = study.mask;
    if (voxels.length !== mask.voxels.length || voxels.some((voxel, at) => voxel !== mask.voxels[at])) {
      const cause = "The images no longer give the run's mask.";
      throw new InputError({ file: record.folder, cause, remedy: 'Start a new run, and refit that.' });
    }
    const followed = { mask, blocks, rule: settings, clusters };
    const held = blocksHolding(
      followed,
      clusters.map(({ members }) => members),
    );
    // A tenth is kept for blocks that clusters grow into.
    const sharePerNode = 0.9 / variations.length / sum(held.map((index) => blocks[index].nodeCount));
    const fits = await withScales(pool, study, { needed: model === 'multiscale', settings }, (scales) =>
      allEnded(
        variations.map((variation) =>
          followClusters(
            followed,
            (index) => {
              const job = {
                ...blocks[index],
                study,
                scales,
                model,
                settings: variedSettings(record, variation),
                index,
              };
              return pool.run('refitBlock', { job, signals, share: sharePerNode * job.nodeCount });
            },
            (fitted) => joinFits({ study, settings, model, scales, observed: observedMaps(maps) }, fitted),
          ),
        ),
      ),
    );
    const inRun = counterparts(followed, maps);
    return {
      formatVersion: ROBUSTNESS_FORMAT_VERSION,
      runFinished: record.finished,
      blockCount: blocks.length,
      refits: variations.map((variation, at) => ({
        ...variation,
        original:
          variation.setting === 'thresholdQuantile' && settings.thresholdPrior === 'min-max'
            ? 0
            : valueInRun(record, variation.setting),
        blocksFitted: fits[at].blocksFitted,
      })),
      clusters: clusters.map(({ id, sign, region, name, confirmed, pFwe }, at) => ({
        id,
        sign,
        region,
        name,
        confirmed: pFwe === null ? null : confirmed,
        inRun: inRun[at],
        inRefits: fits.map((fit) => fit.counterparts[at]),
      })),
    };
  });
}

/** Refits a finished run under other priors, by default its neighbours, and saves the table in a folder of its own. */
export async function assessRobustness(
  installation: Installation,
  run: RunFolder,
  { threads, priors }: { threads: number; priors?: Variation[] },
  control: JobControl = {},
): Promise<Robustness> {
  if ((await run.state()) !== 'finished') {
    const remedy = 'Name the folder that "tcgp analyze" wrote, once it has ended.';
    throw new InputError({ file: run.path, cause: 'There is no finished run to refit here.', remedy });
  }
  const results = await readResults(run);
  const variations = [...(priors ?? neighbouringPriors(results.record)), anotherSeed(results.record)];
  for (const variation of variations) variedSettings(results.record, variation);

  const paths = robustnessPaths(run);
  await makeFolder(paths.folder);
  return withLock(paths.folder, async () => {
    const robustness = await withPool(installation, { threads, signal: control.signal }, (pool) =>
      followSignals(control, (signals) => refit(installation, pool, results, variations, signals)),
    );
    await saveFile(paths.table, robustnessCsv(robustness));
    await saveJson(paths.record, robustness);
    return robustness;
  });
}

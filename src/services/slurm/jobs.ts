// What the three kinds of job do on Slurm's nodes. They use the stages and checkpoints of a local run.
import { randomUUID } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../contract/common/problem';
import { runRecordSchema, type RunRecord } from '../../contract/run/run';
import { SLURM_FORMAT_VERSION } from '../../contract/run/slurm';
import { needsScales } from '../../core/run/analysis-plan';
import type { CopyFile } from '../../core/study/working-copy/layout';
import { checkStudy } from '../run/check-study';
import { Checkpoints } from '../run/checkpoints';
import { claimRun, storedOrder, type Claim } from '../run/claim';
import { completeRun, secondsSpent, type RunResult } from '../run/complete';
import { engineOf } from '../run/engine';
import { SILENCE_MS, withLock, type Lock } from '../run/lock';
import type { RunFolder } from '../run/run-folder';
import { fitBlocks } from '../run/stages';
import { drawBatches, readyTest } from '../run/test-stage';
import { launch, type RunHandle, type RunListener } from '../run/start-run';
import { readStored, saveJson } from '../system/files';
import type { Installation } from '../system/installation';
import { closeCopy, createNamedCopy, flushCopy, removeCopies } from '../working-copy/copy-files';
import { fillWorkingCopy } from '../working-copy/fill';
import { fillScales } from '../working-copy/with-scales';
import { savePrepared, withPrepared } from './prepared';
import { LOG_FOLDER } from './scripts';
import { describeShards, layoutOf, missingShards, partsOf, saveLayout } from './shards';

export interface Job {
  installation: Installation;
  folder: RunFolder;
  threads: number;
  shards: number;
}

/** Long enough for the lock of a job that was killed on another node to fall silent. */
export const PATIENCE_MS = 1.25 * SILENCE_MS;

function saveSeconds(folder: RunFolder, seconds: RunRecord['seconds']): Promise<void> {
  const file = join(folder.checkpointFolder, `seconds-${randomUUID()}.json`);
  return saveJson(file, { formatVersion: SLURM_FORMAT_VERSION, ...seconds });
}

async function readSeconds({ checkpointFolder }: RunFolder): Promise<RunRecord['seconds'][]> {
  const names = (await readdir(checkpointFolder)).filter((name) => /^seconds-.*\.json$/.test(name));
  const all: RunRecord['seconds'][] = [];
  for (const name of names) {
    const seconds = await readStored(join(checkpointFolder, name), runRecordSchema.shape.seconds).catch(() => null);
    if (seconds) all.push(seconds);
  }
  return all;
}

/** Reads and checks the images into a working copy that stays for the other jobs. */
export function prepareJob({ installation, folder, threads }: Job, listener: RunListener = {}): RunHandle<void> {
  return launch(installation, threads, listener, async (pool, tracker) => {
    const order = await storedOrder(folder);
    const { design, settings } = order;
    const prepare = async ({ begin }: Claim): Promise<void> => {
      await removeCopies(folder.path);
      const copies: { file: CopyFile; name: string }[] = [];
      const newCopy = async (): Promise<CopyFile> => {
        const copy = await createNamedCopy(folder.path);
        copies.push(copy);
        return copy.file;
      };
      try {
        const loaded = await fillWorkingCopy(pool, design, await newCopy(), tracker.signals, settings);
        const check = await checkStudy(installation, pool, loaded, { ...design, settings, threads });
        const { study } = check;
        const { checkpoints } = await begin(check);
        listener.onChecked?.(check);
        tracker.enter('scales');
        const scales = needsScales(check.analysis)
          ? await fillScales(pool, study, await newCopy(), { settings, signals: tracker.signals })
          : null;
        const context = { ...check, scales, settings, pool, tracker, checkpoints };
        tracker.enter('permute');
        const test = await readyTest(context);
        for (const { file } of copies) await flushCopy(file);
        await saveLayout(folder, layoutOf(context));
        await saveSeconds(folder, secondsSpent(tracker, 0));
        const scale = test?.nullScale.length ? test.nullScale : undefined;
        const names = copies.map(({ name }) => name);
        await savePrepared(folder, names, { study, scales, engine: await engineOf(installation), scale });
      } catch (error) {
        await removeCopies(folder.path);
        throw error;
      } finally {
        for (const { file } of copies) await closeCopy(file);
      }
    };
    return claimRun(installation, order, prepare, PATIENCE_MS);
  });
}

/** Computes one shard's missing parts, beside the other shards. */
export function shardJob(
  { installation, folder, threads, shards }: Job,
  shard: number,
  listener: RunListener = {},
): RunHandle<void> {
  return launch(installation, threads, listener, (pool, tracker) => {
    const compute = (lock: Lock): Promise<void> =>
      withPrepared(folder, async ({ study, scales, scale }) => {
        const { settings, inputs } = await folder.readPlan();
        const check = await checkStudy(installation, pool, { study, inputs }, { settings, threads });
        const checkpoints = new Checkpoints(folder.checkpointFolder, { engine: await engineOf(installation), lock });
        const context = { ...check, scales, settings, pool, tracker, checkpoints };
        const { blocks, batches } = partsOf(layoutOf(context), shard, shards);
        tracker.enter('sample');
        const { basisShare } = await fitBlocks(context, (block) => listener.onBlock?.(block), blocks);
        tracker.enter('permute');
        const test = await readyTest(context, scale);
        if (test) await drawBatches(context, test, batches);
        await lock.require();
        await saveSeconds(folder, secondsSpent(tracker, basisShare));
      });
    return withLock(folder.path, compute, { part: `shard-${shard}`, patienceMs: PATIENCE_MS });
  });
}

/** Writes the results if every shard is done. It runs however they ended, and always removes the working copy. */
export function gatherJob({ installation, folder, threads, shards }: Job, listener: RunListener = {}): RunHandle {
  return launch(installation, threads, listener, async (pool, tracker) => {
    const order = await storedOrder(folder);
    const { settings } = order;
    const gather = ({ lock, plan: { inputs }, begin }: Claim): Promise<RunResult> =>
      withPrepared(folder, async ({ study, scales, scale, engine }) => {
        const check = await checkStudy(
          installation,
          pool,
          { study, inputs },
          { settings, threads, atlas: order.design.atlas },
        );
        const { plan, checkpoints } = await begin(check);
        const context = { ...check, scales, settings, pool, tracker, checkpoints };
        const missing = await missingShards(folder, layoutOf(context), shards);
        if (missing.length > 0) {
          throw new InputError({
            file: folder.path,
            cause: `${missing.length > 1 ? 'Shards' : 'Shard'} ${describeShards(missing)} did not finish.`,
            remedy: `See why in ${LOG_FOLDER}, then repeat "tcgp submit", with more --time or --memory if that ran out.`,
          });
        }
        checkpoints.noteEngine(engine);
        return completeRun(installation, context, {
          folder,
          lock,
          plan,
          nullScale: scale,
          elsewhere: await readSeconds(folder),
        });
      }).finally(() => removeCopies(folder.path));
    return claimRun(installation, order, gather, PATIENCE_MS);
  });
}

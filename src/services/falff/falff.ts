import { stat } from 'node:fs/promises';
import { totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import pMap from 'p-map';
import { withFile } from '../../contract/common/file-error';
import type { JobControl } from '../../contract/common/jobs';
import { InputError, toOutcome } from '../../contract/common/problem';
import { advance, type Signals } from '../../contract/common/signals';
import {
  FALFF_FORMAT_VERSION,
  falffRecordSchema,
  type FalffOptions,
  type FalffOutcome,
  type FalffRecord,
  type Series,
} from '../../contract/tools/falff';
import { falffNames } from '../../core/falff/names';
import { requireOptions, timeSource, timingOf, timingWarnings, type Timing } from '../../core/falff/timing';
import { oncePerImage } from '../../core/formats/image-names';
import { removeFile } from '../system/busy-files';
import { exists, makeFolder, readStored, saveFile, saveJson } from '../system/files';
import { followSignals } from '../system/follow-signals';
import { PRODUCT, type Installation } from '../system/installation';
import { withPool, type Pool } from '../system/pool';
import { inputWithin } from '../system/same-place';

const METHOD =
  'fALFF (Zou et al. 2008): after removal of a linear trend, the sum of Fourier amplitudes in the band over their sum at all frequencies above 0. No padding, taper or standardisation.';
/** Of a series that a thread holds in memory. */
const MEMORY_BYTES = 256e6;
/** A thread is allowed for each of these that the computer has. */
const BYTES_PER_THREAD = 2e9;

export interface FalffRequest extends FalffOptions {
  files: string[];
  folder: string;
  threads: number;
  /** Asked before any work is done, if files that were made otherwise are in the way. False stops it. */
  mayReplace(files: string[]): boolean | Promise<boolean>;
}

interface Planned {
  source: Omit<FalffRecord['source'], 'sha256'>;
  timing: Timing;
  origin: Pick<FalffRecord, 'repetitionTimeFrom' | 'sidecar'>;
  map: string;
  recordFile: string;
  /** The record of a map that is already there, made from the same file in the same way. */
  done: FalffRecord | null;
}

async function plan(series: Series, name: string, request: FalffRequest): Promise<Planned> {
  const timing = timingOf(series, request);
  const { size, mtime } = await withFile(series.path, () => stat(series.path));
  const source = { path: series.path, bytes: size, modified: mtime.toISOString() };
  const [map, recordFile] = ['nii.gz', 'json'].map((extension) => join(request.folder, `${name}.${extension}`));
  const saved = await readStored(recordFile, falffRecordSchema).catch(() => null);
  const same =
    saved !== null &&
    isDeepStrictEqual(
      [saved.source, saved.repetitionTime, saved.band],
      [{ ...source, sha256: saved.source.sha256 }, timing.repetitionTime, request.band],
    );
  const repetitionTimeFrom = timeSource(series, request);
  const origin = { repetitionTimeFrom, sidecar: repetitionTimeFrom === 'sidecar' ? series.sidecar?.path : undefined };
  return { source, timing, origin, map, recordFile, done: same && (await exists(map)) ? saved : null };
}

async function inTheWay(plans: Planned[]): Promise<string[]> {
  const input = await inputWithin(
    plans.map(({ source }) => source.path),
    plans.map(({ map }) => map),
  );
  if (input !== undefined) {
    const cause = 'This input lies where a map would be written.';
    throw new InputError({ file: input, cause, remedy: 'Choose another folder for the maps.' });
  }
  const found: string[] = [];
  for (const { map, recordFile, done } of plans) {
    if (done) continue;
    if (await exists(map)) found.push(map);
    else if (await exists(recordFile)) found.push(recordFile);
  }
  return found;
}

async function makeMap(
  pool: Pool,
  { source, timing, origin, map, recordFile }: Planned,
  { folder, band }: FalffRequest,
  progress: { signals: Signals; share: number },
): Promise<FalffRecord> {
  const job = { path: source.path, timing, folder, memoryBytes: MEMORY_BYTES, ...progress };
  const { image, sha256, voxels, meanFalff, warnings } = await pool.run('makeFalff', job);
  const record: FalffRecord = {
    formatVersion: FALFF_FORMAT_VERSION,
    software: PRODUCT,
    method: METHOD,
    source: { ...source, sha256 },
    volumes: timing.volumeCount,
    repetitionTime: timing.repetitionTime,
    ...origin,
    band,
    frequenciesInBand: timing.last - timing.first + 1,
    frequenciesInAll: Math.floor(timing.volumeCount / 2),
    voxels,
    meanFalff,
    warnings,
  };
  // An interruption must not leave the old record beside the new map.
  await withFile(recordFile, () => removeFile(recordFile));
  await saveFile(map, image);
  await saveJson(recordFile, record);
  return record;
}

/**
 * Makes a map and its record for each series. Every header is checked before anything is written; a series that then
 * proves damaged does not stop the others. Null if replacing was declined.
 */
export function makeFalffMaps(
  installation: Installation,
  given: FalffRequest,
  control: JobControl = {},
): Promise<FalffOutcome | null> {
  const files = oncePerImage(given.files.map((file) => resolve(file)));
  const request = { ...given, folder: resolve(given.folder) };
  const threads = Math.max(1, Math.min(given.threads, files.length, Math.floor(totalmem() / BYTES_PER_THREAD)));
  return withPool(installation, { threads, signal: control.signal }, async (pool) => {
    requireOptions(request);
    const series = await pMap(files, (file) => pool.run('inspectSeries', file), { concurrency: 1 });
    const names = falffNames(files);
    const plans = await pMap(series, (one, at) => plan(one, names[at], request), { concurrency: 1 });
    const obstacles = await inTheWay(plans);
    if (obstacles.length > 0 && !(await request.mayReplace(obstacles))) return null;
    await makeFolder(request.folder);

    const share = 1 / plans.length;
    const outcomes = await followSignals(control, (signals) =>
      pMap(
        plans,
        (planned) => {
          if (planned.done) advance(signals, share);
          return toOutcome(() => planned.done ?? makeMap(pool, planned, request, { signals, share }));
        },
        { concurrency: threads + 1 },
      ),
    );
    return {
      folder: request.folder,
      maps: outcomes.flatMap((outcome, at) => {
        const { source, map, done } = plans[at];
        return outcome.ok
          ? [{ series: source.path, map, meanFalff: outcome.value.meanFalff, kept: done !== null }]
          : [];
      }),
      problems: [
        ...timingWarnings(series, request),
        ...outcomes.flatMap((outcome) => (outcome.ok ? outcome.value.warnings : [outcome.problem])),
      ],
    };
  });
}

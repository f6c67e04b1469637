// A finished run beside the comparators. The window and the command line both use this.
import { join } from 'node:path';
import type { JobControl } from '../../contract/common/jobs';
import { InputError } from '../../contract/common/problem';
import {
  COMPARED_NAMES,
  COMPARISON_FORMAT_VERSION,
  comparisonSchema,
  type Comparison,
  type ComparisonView,
} from '../../contract/follow-ups/comparison';
import { inMniSpace } from '../../contract/run/run';
import type { StudyDesign } from '../../contract/study/study';
import { requireCapability } from '../../core/analysis/capabilities';
import { circumstancesOf, wordsOf } from '../../core/analysis/resolve';
import { comparisonWords } from '../../core/comparators/descriptions';
import { findClusters } from '../../core/findings/clusters';
import { shownClusters } from '../../core/findings/findings';
import { signLegend } from '../../core/publish/figures/legends';
import type { Files } from '../../core/publish/files/run-files';
import { chooseSlices } from '../../core/publish/pictures/slice-choice';
import { viewAxis } from '../../core/publish/pictures/slices';
import type { Labelling } from '../../core/space/atlas/atlas';
import type { LoadedStudy } from '../../core/study/study';
import type { TaskOutput } from '../../worker/tasks';
import { designPaths } from '../inputs/relocate';
import type { StoredResults } from '../run/read-results';
import { requireUnchanged, type RunFolder } from '../run/run-folder';
import { readMapIn } from '../run/stored-maps';
import { removeFile } from '../system/busy-files';
import { exists, readStored, saveJson } from '../system/files';
import { followSignals } from '../system/follow-signals';
import type { Installation } from '../system/installation';
import { saveInto } from '../system/new-folder';
import { withPool } from '../system/pool';
import { inputWithin } from '../system/same-place';
import { withStudy } from '../working-copy/with-study';

const RECORD = 'compare.json';
const SLICES = 4;
/** Of the progress bar. */
const SHARES = { reading: 0.35, comparing: 0.55 };

export interface CompareOrder {
  results: StoredResults;
  /** With the images' present paths. */
  design: StudyDesign;
  labelling: Labelling | null;
  /** Where to write. An earlier comparison there is replaced. */
  folder: string;
  threads: number;
}

export function comparisonFolder(run: RunFolder): string {
  return join(run.path, 'compare');
}

function viewOf({ mask, record }: StoredResults, comparison: Comparison, signs: Int8Array[]): ComparisonView {
  const words = comparisonWords(record);
  const panels = comparison.methods.map(({ method }, index) => ({
    label: words.methods[method].label,
    values: signs[index],
  }));
  return { comparison, words, maps: { mask, isMni: inMniSpace(record), panels } };
}

/** The record goes first and comes back last, so that it never stands beside half of a comparison. */
async function save({ folder, design }: CompareOrder, comparison: Comparison, files: Files): Promise<void> {
  const earlier = [RECORD, ...COMPARED_NAMES.map((name) => `maps/${name}.nii.gz`)].map((name) => join(folder, name));
  const replaced = [...earlier, ...[...files.keys()].map((name) => join(folder, name))];
  const input = await inputWithin([...designPaths(design), design.table], replaced);
  if (input) {
    const cause = 'This input lies where the comparison would be written.';
    throw new InputError({ file: input, cause, remedy: 'Write it elsewhere, with "tcgp compare --out".' });
  }
  // If these cannot be removed they cannot be written either, which is then reported.
  for (const file of earlier) await removeFile(file).catch(() => undefined);
  await saveInto(folder, files);
  await saveJson(join(folder, RECORD), comparison);
}

/** Reads the run's images again, and writes maps, tables and a figure. */
export async function compareRun(
  installation: Installation,
  order: CompareOrder,
  control: JobControl = {},
): Promise<ComparisonView> {
  const { results, design, labelling, threads } = order;
  const { record, mask, maps } = results;
  requireCapability('compareMethods', circumstancesOf(record.design));
  const findings = { mask, maps, permutations: record.settings.permutations };
  const clustering = findClusters(findings, record.settings, labelling);
  return withPool(installation, { threads, signal: control.signal }, async (pool) => {
    const done = { reading: 0, comparing: 0 };
    const stage = (name: keyof typeof SHARES): JobControl => ({
      onProgress: (share) => {
        done[name] = SHARES[name] * share;
        control.onProgress?.(done.reading + done.comparing);
      },
    });
    const compare = ({ study, inputs }: LoadedStudy): Promise<TaskOutput<'compareStudy'>> => {
      requireUnchanged(inputs, record.inputs);
      return followSignals(stage('comparing'), (signals) =>
        pool.run('compareStudy', { study, record, clustering, labelling, signals }),
      );
    };
    const made = await followSignals(stage('reading'), (signals) => withStudy(pool, design, compare, { signals }));
    control.onProgress?.(SHARES.reading + SHARES.comparing);
    const view = viewOf(
      results,
      made.comparison,
      made.maps.map(({ signs }) => signs),
    );
    const figure = await pool.run('drawMethods', {
      name: 'methods',
      caption: `Where each method finds a ${wordsOf(record).effect} of ${record.design.modalityNames.join(' and ')}.`,
      maps: view.maps,
      template: await installation.template(),
      legend: signLegend(view.words.legend),
      positions: mask.surface ? [] : chooseSlices(mask, shownClusters(clustering), viewAxis(mask.grid), SLICES),
    });
    await save(order, made.comparison, new Map([...made.files, ...figure]));
    return view;
  });
}

/** Null if there is none, or only one of an earlier run in that folder. */
export async function readComparison(folder: string, results: StoredResults): Promise<ComparisonView | null> {
  const file = join(folder, RECORD);
  if (!(await exists(file))) return null;
  const comparison = await readStored(file, comparisonSchema, COMPARISON_FORMAT_VERSION);
  if (comparison.runFinished !== results.record.finished) return null;
  const signs = comparison.methods.map(async ({ method }) =>
    Int8Array.from(await readMapIn(folder, method, results.mask)),
  );
  return viewOf(results, comparison, await Promise.all(signs));
}

// One simulated study, analysed by every method, as tasks in the pool.
import { DEFAULT_SETTINGS, type Model, type Sampler, type Settings } from '../../contract/analysis/settings';
import { advance, type Signals } from '../../contract/common/signals';
import { COMPARATOR_NAMES, SCREEN_NAMES, type Comparator, type Screen } from '../../contract/follow-ups/comparison';
import { withMethodDefaults } from '../../contract/project/migrations';
import { emptyMaps, TEST_MAPS, type ResultMaps } from '../../contract/run/maps';
import { groupSizesOf } from '../../contract/study/study';
import type { Scored } from '../../contract/tools/simulation';
import type { SimulationOptions } from '../../contract/tools/simulation-options';
import { testOf } from '../../core/analysis/resolve';
import { findClusters } from '../../core/findings/clusters';
import { earlierClustering, isEarlierMethod } from '../../core/findings/earlier-methods';
import { sum } from '../../core/numeric/arrays';
import { joinFits } from '../../core/posterior/join';
import { needsScales, type AnalysisPlan } from '../../core/run/analysis-plan';
import type { Draw } from '../../core/simulation/draw-study';
import { streamFor } from '../../core/simulation/truth';
import type { Atlas } from '../../core/space/atlas/atlas';
import type { Study } from '../../core/study/study';
import { allEnded } from '../system/all-ended';
import type { Pool } from '../system/pool';
import { withScales } from '../working-copy/with-scales';

/** Rough costs, which only pace the progress bar. */
const EFFORT = { drawing: 0.2, slice: 1, hybrid: 2, gibbs: 8 };

export interface ReplicateContext {
  pool: Pool;
  atlas: Atlas;
  options: SimulationOptions;
  settings: Settings;
  signals: Signals;
  /** One study's share of the whole simulation. */
  share: number;
}

export interface Analysed {
  /** Null if TCGP was not among the methods. */
  model: Model | null;
  warnings: string[];
  calls: (Scored & { signs: Int8Array })[];
}

function chosenMethods({ options, settings }: ReplicateContext): {
  names: (Comparator | Screen)[];
  samplers: Sampler[];
} {
  const chosen = new Set(options.methods.map((method) => (method === 'tcgp' ? settings.sampler : method)));
  return {
    names: [...COMPARATOR_NAMES, ...SCREEN_NAMES].filter((name) => chosen.has(name)),
    samplers: (['slice', 'gibbs', 'hybrid'] as const).filter((name) => chosen.has(name)),
  };
}

/** Each sampler's whole maps, with the test's if there is one. */
async function fitStudy(
  { pool, signals, settings }: ReplicateContext,
  study: Study,
  { model, blocks }: AnalysisPlan,
  samplers: Sampler[],
  sharePerEffort: number,
): Promise<ResultMaps[]> {
  if (samplers.length === 0) return [];
  const voxelCount = study.mask.voxels.length;
  const nodeCount = sum(blocks.map((block) => block.nodeCount));
  const test = testOf(study.question, settings);
  return withScales(pool, study, { needed: needsScales({ model, test }), settings }, async (scales) => {
    const fitting = allEnded(
      blocks.map((block, index) => {
        const share = (sharePerEffort * block.nodeCount) / nodeCount;
        const shares = samplers.map((sampler) => share * EFFORT[sampler]);
        const job = { ...block, study, scales, model, settings, index };
        return pool.run('fitWithEach', { job, samplers, signals, shares });
      }),
    );
    const testing = test
      ? pool.run('wholeTest', { test, study, scales, settings })
      : Promise.resolve(emptyMaps(TEST_MAPS, voxelCount));
    await allEnded<unknown>([fitting, testing]);
    const [fits, tested] = await Promise.all([fitting, testing]);
    const observed = { ...tested, ...(await pool.run('plainMaps', study)) };
    return samplers.map((_, at) =>
      joinFits(
        { study, settings, model, scales, observed },
        blocks.map((block, index) => ({ ...block, fit: fits[index][at] })),
      ),
    );
  });
}

export async function analyseReplicate(context: ReplicateContext, draw: Draw): Promise<Analysed> {
  const { pool, atlas, signals, share } = context;
  const { names, samplers } = chosenMethods(context);
  const sharePerEffort = share / (EFFORT.drawing + sum(samplers.map((sampler) => EFFORT[sampler])));
  const settings: Settings = {
    ...context.settings,
    seed: streamFor(draw.seed, 'analysis', draw.replicate).index(2 ** 32),
    space: draw.truth.isMni ? 'mni' : 'other',
  };
  const study = await pool.run('drawStudy', draw);
  // Scoring the selected map alone is a fair question here, so the plan is not to warn of 0 permutations.
  const planned = { ...settings, permutations: settings.permutations || DEFAULT_SETTINGS.permutations };
  const plan = await pool.run('planAnalysis', { study, settings: planned, atlas });
  const others =
    names.length > 0
      ? await pool.run('comparatorSigns', { study, labelling: plan.labelling, names, seed: settings.seed })
      : [];
  advance(signals, sharePerEffort * EFFORT.drawing);
  const fits = await fitStudy({ ...context, settings }, study, plan, samplers, sharePerEffort);

  const [subjects] = groupSizesOf(study.summary);
  const { permutations } = settings;
  const calls: Analysed['calls'] = names.map((method, at) => ({
    subjects,
    method,
    confirmed: false,
    signs: others[at],
  }));
  samplers.forEach((method, at) => {
    const clustering = findClusters(
      { mask: study.mask, maps: fits[at], permutations },
      withMethodDefaults(settings),
      null,
    );
    const { selected, confirmed } = isEarlierMethod(settings) ? earlierClustering(clustering) : clustering;
    calls.push({ subjects, method, confirmed: false, signs: selected });
    if (permutations > 0) calls.push({ subjects, method, confirmed: true, signs: confirmed });
  });
  if (samplers.length === 0) return { model: null, warnings: [], calls };

  const warnings = plan.problems.filter(({ severity }) => severity === 'warning').map(({ cause }) => cause);
  return { model: plan.model, warnings, calls };
}

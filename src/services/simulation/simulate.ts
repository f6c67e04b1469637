// Draws and scores studies whose answer is known. The window and the command line both use this.
import { totalmem } from 'node:os';
import { MODELS, type Settings } from '../../contract/analysis/settings';
import type { JobControl } from '../../contract/common/jobs';
import { InputError } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import { COMPARATOR_NAMES, SCREEN_NAMES } from '../../contract/follow-ups/comparison';
import { groupSizesOf } from '../../contract/study/study';
import { SIMULATION_FORMAT_VERSION, type Simulation, type SimulationView } from '../../contract/tools/simulation';
import {
  simulatedQuestion,
  USUAL_BASELINE,
  USUAL_SUBJECTS,
  type SimulatedQuestion,
  type SimulationOptions,
} from '../../contract/tools/simulation-options';
import { requireCapability } from '../../core/analysis/capabilities';
import { circumstancesOf, questionOf } from '../../core/analysis/resolve';
import { clamp, mean } from '../../core/numeric/arrays';
import { runSmoothness, type FittedRun } from '../../core/simulation/run-design';
import { summariseScores } from '../../core/simulation/scoring';
import type { Truth } from '../../core/simulation/truth';
import { createStack } from '../../core/study/image-stack';
import { allEnded } from '../system/all-ended';
import { followSignals } from '../system/follow-signals';
import { PRODUCT, type Installation } from '../system/installation';
import { withPool, type Pool } from '../system/pool';
import { outcomeOf, picturesOf, type KeptOutcomes, type Outcome } from './outcome';
import { analyseReplicate, type ReplicateContext } from './replicate';

/** Of the computer's memory: what the studies in flight may take together, and what one may take alone. */
const MEMORY_SHARE = { together: 0.25, alone: 0.7 };

export interface SimulationOrder {
  options: SimulationOptions;
  settings: Settings;
  /** What the "run" design draws from, and the folder to name in a message. */
  run: (FittedRun & { path: string }) | null;
  threads: number;
}

const KEEP_NOTHING: KeptOutcomes = { earlier: new Map(), keep: () => Promise.resolve() };

type TruthOf = (replicate: number) => Promise<Truth>;

function chosenRun({ run }: SimulationOrder): FittedRun {
  if (!run)
    throw new InputError({ cause: 'This design needs a finished run.', remedy: 'Choose one, or another design.' });
  requireCapability('simulateFromRun', circumstancesOf(run.record.design));
  return run;
}

/** A run of smooth images lends its smoothness, unless one is stated: white noise would promise too much power. */
function noiseSmoothness({ options, run }: SimulationOrder): number {
  const lends = options.design === 'run' && options.smoothness === 0 && run && run.record.model !== 'joint';
  return lends ? runSmoothness(run.record.study) : options.smoothness;
}

async function truthsOf(pool: Pool, installation: Installation, order: SimulationOrder): Promise<TruthOf> {
  const { options } = order;
  const { seed } = order.settings;
  if (options.design === 'paper-2d') return (replicate) => pool.run('paperTruth', { options, seed, replicate });
  const truth =
    options.design === 'brain'
      ? pool.run('brainTruth', { atlas: await installation.atlas(), options, seed })
      : pool.run('runTruth', { run: chosenRun(order), seed });
  return () => truth;
}

function studiesThatFit(subjects: number, voxels: number): number {
  const bytes = 8 * subjects * voxels;
  if (bytes <= MEMORY_SHARE.alone * totalmem())
    return Math.max(1, Math.floor((MEMORY_SHARE.together * totalmem()) / bytes));
  throw new InputError({
    cause: `A study of ${counted(subjects, 'subject')} and ${counted(voxels, 'voxel')} takes ${(bytes / 1e9).toFixed(1)} GB, too much for this computer.`,
    remedy: 'Simulate fewer subjects or fewer voxels.',
  });
}

/**
 * Each lane draws one study after another into the same memory: shared memory is freed only when every thread
 * happens to collect it, so a new buffer for each study would pile up.
 */
async function runReplicates(
  context: ReplicateContext,
  truthOf: TruthOf,
  sizes: number[],
  voxels: number,
  kept: KeptOutcomes,
): Promise<Outcome[]> {
  const { pool, options, settings } = context;
  const { replicates, noiseFactor, smoothness } = options;
  const outcomes = Array<Outcome>(sizes.length * replicates);
  const groups = Number(options.groups);
  const most = groups * Math.max(...sizes);
  for (const [index, outcome] of kept.earlier) outcomes[index] = outcome;
  const waiting = [...outcomes.keys()].filter((index) => !kept.earlier.has(index));
  const lane = async (): Promise<void> => {
    const [first, second] = [createStack(most, voxels), createStack(most, voxels)];
    for (let index = waiting.shift(); index !== undefined; index = waiting.shift()) {
      const [rowCount, replicate] = [groups * sizes[Math.floor(index / replicates)], 1 + (index % replicates)];
      const truth = await truthOf(replicate);
      const analysed = await analyseReplicate(context, {
        ...{
          truth,
          noiseFactor,
          smoothness,
          replicate,
          seed: settings.seed,
          question: options.question,
          baseline: options.baseline ?? 0,
        },
        stacks: [
          { ...first, rowCount },
          { ...second, rowCount },
        ],
      });
      outcomes[index] = outcomeOf(truth, analysed, replicate, noiseFactor);
      await kept.keep(index, outcomes[index]);
    }
  };
  const lanes = Math.min(waiting.length, pool.threads, studiesThatFit(most, voxels));
  // Once a lane has failed, the others begin no further study.
  await allEnded(Array.from({ length: lanes }, () => lane().finally(() => (waiting.length = 0))));
  return outcomes;
}

export function sampleSizes({ options, run }: SimulationOrder): number[] {
  const study = options.design === 'run' ? run?.record.study : undefined;
  // Two equal groups of the sizes' harmonic mean give a difference the same precision.
  const usual = study && Math.round(1 / mean(groupSizesOf(study).map((size) => 1 / size)));
  return [...new Set(options.subjects ?? [usual ?? USUAL_SUBJECTS])];
}

function questionOfRun({ record }: FittedRun): SimulatedQuestion {
  const { kind } = questionOf(record.design);
  if (kind === 'group-difference' || kind === 'adjusted-difference')
    return record.study.pairedFamilies ? 'visits' : 'groups';
  return kind;
}

/** Of all the methods, only TCGP compares correlations. */
function questionOptions({
  options,
  run,
}: SimulationOrder): Pick<SimulationOptions, 'question' | 'baseline' | 'groups' | 'methods'> {
  const source = options.design === 'run' && run && questionOfRun(run) !== 'correlation' ? run : null;
  const question = source ? questionOfRun(source) : simulatedQuestion(options);
  if (question === 'correlation') return { question, baseline: null, groups: '1', methods: options.methods };
  const own =
    source?.maps.sample_correlation_first &&
    Number(clamp(mean(source.maps.sample_correlation_first), -0.95, 0.95).toFixed(2));
  const baseline = options.baseline ?? own ?? (question === 'groups' ? 0 : USUAL_BASELINE);
  const others: string[] = [...COMPARATOR_NAMES, ...SCREEN_NAMES];
  const methods = options.methods.filter((method) => !others.includes(method));
  if (methods.length > 0)
    return { question, baseline, groups: question === 'groups' || question === 'visits' ? '2' : '1', methods };
  throw new InputError({
    cause: 'None of the chosen methods answers this question.',
    remedy: 'Add TCGP to the methods.',
  });
}

/** Progress is the share done of the studies that were left. */
export async function simulate(
  installation: Installation,
  order: SimulationOrder,
  control: JobControl = {},
  kept = KEEP_NOTHING,
): Promise<SimulationView> {
  const { settings, threads } = order;
  const sizes = sampleSizes(order);
  const options = { ...order.options, ...questionOptions(order), subjects: sizes, smoothness: noiseSmoothness(order) };
  return withPool(installation, { threads, signal: control.signal }, async (pool) => {
    const truthOf = await truthsOf(pool, installation, order);
    const first = await truthOf(1);
    const { signs } = first;
    const [atlas, share] = [await installation.atlas(), 1 / (sizes.length * options.replicates - kept.earlier.size)];
    const outcomes = await followSignals(control, (signals) =>
      runReplicates({ pool, atlas, options, settings, signals, share }, truthOf, sizes, signs.length, kept),
    );
    const replicates = outcomes.flatMap(({ rows }) => rows);
    const [positive, negative] = [1, -1].map((sign) => signs.filter((other) => other === sign).length);
    const correlations = outcomes.flatMap((each) => each.meanCorrelation ?? []);
    const meanCorrelation = correlations.length > 0 ? mean(correlations) : null;
    const [joint, marginal, multiscale] = MODELS.map((name) => outcomes.filter(({ model }) => model === name).length);
    const simulation: Simulation = {
      formatVersion: SIMULATION_FORMAT_VERSION,
      software: PRODUCT,
      options,
      settings,
      truth: { voxels: signs.length, positive, negative, meanCorrelation },
      models: { joint, marginal, multiscale },
      // Every study gives the same warnings, but for the figures in them.
      warnings: outcomes.reduce<string[]>(
        (most, { warnings }) => (warnings.length > most.length ? warnings : most),
        [],
      ),
      summary: summariseScores(replicates),
      replicates,
    };
    return { simulation, pictures: picturesOf(outcomes, first) };
  });
}

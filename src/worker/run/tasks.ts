import type { Settings } from '../../contract/analysis/settings';
import { pulse, type Signals } from '../../contract/common/signals';
import type { Evidence, PlaceSet } from '../../contract/run/findings';
import type { TestMaps } from '../../contract/run/maps';
import {
  batchMasses,
  pilotBatch,
  testMaps,
  type ReadyTest,
  type TestInput,
} from '../../core/confirmation/confirming-test';
import type { PlainMaps, SetMeans } from '../../core/estimate/estimator';
import { estimatorOf } from '../../core/estimate/estimator-of';
import { earlierClustering, isEarlierMethod } from '../../core/findings/earlier-methods';
import { plainMap } from '../../core/findings/plain-map';
import {
  gatherEvidence,
  standingEvidence,
  type EvidenceRun,
  type StandingEvidence,
} from '../../core/findings/resampling';
import type { Basis } from '../../core/model/basis';
import { prepareBlock, type BlockJob, type PreparedBlock } from '../../core/model/prepare-block';
import { endRound, type Round } from '../../core/posterior/fit-block';
import { mapFiles, type Files } from '../../core/publish/files/run-files';
import { planAnalysis, type AnalysisPlan } from '../../core/run/analysis-plan';
import { conclude, type Conclusion } from '../../core/run/conclude';
import type { ChainLength } from '../../core/sampler/chain-length';
import type { ChainRecord } from '../../core/sampler/chain-record';
import { sampleBlock } from '../../core/sampler/sample-block';
import type { Atlas, Labelling } from '../../core/space/atlas/atlas';
import type { Study } from '../../core/study/study';

interface Timed<Value> {
  value: Value;
  seconds: number;
}

/** Blocks interleave their stages, so the time of each stage is measured where it is spent. */
function timed<Value>(work: () => Value): Timed<Value> {
  const start = performance.now();
  return { value: work(), seconds: (performance.now() - start) / 1000 };
}

export const RUN_TASKS = {
  planAnalysis: (input: { study: Study; settings: Settings; atlas: Atlas }): AnalysisPlan =>
    planAnalysis(input.study, input.settings, input.atlas),

  prepareBlock: ({ job, kept }: { job: BlockJob; kept?: Basis }): Timed<PreparedBlock> =>
    timed(() => prepareBlock(job, kept)),

  /** `weight` is what one iteration adds to the stage's share done. */
  sampleBlock: (input: {
    job: BlockJob;
    prepared: PreparedBlock;
    length: ChainLength;
    chain: number;
    earlier?: ChainRecord;
    signals: Signals;
    weight: number;
  }): Timed<ChainRecord> =>
    timed(() =>
      sampleBlock(
        input.job,
        input.prepared,
        input.length,
        input.chain,
        () => pulse(input.signals, input.weight),
        input.earlier,
      ),
    ),

  endRound: (input: { job: BlockJob; prepared: PreparedBlock; length: ChainLength; chains: ChainRecord[] }): Round =>
    endRound(input.job, input.prepared, input.length, input.chains),

  pilotBatch: ({ input, batch }: { input: TestInput; batch: number }): Float64Array => pilotBatch(input, batch),

  /** `share` is what these draws add to the stage's share done. */
  nullMasses: (input: { test: ReadyTest; batch: number; count: number; signals: Signals; share: number }): number[] =>
    batchMasses(input.test, input.batch, input.count, (done) => pulse(input.signals, input.share * done)),

  testMaps: (input: { test: ReadyTest; masses: number[] }): TestMaps => testMaps(input.test, input.masses),
  plainMaps: (study: Study): PlainMaps | null => estimatorOf(study).plainMaps(),
  plainMap,
  conclude,
  runMaps({
    findings,
    clustering,
    study,
    settings,
  }: Pick<Conclusion, 'findings' | 'clustering'> & { study: Study; settings: Settings }): Files {
    const own = isEarlierMethod(settings) ? earlierClustering(clustering) : clustering;
    return new Map(mapFiles({ findings, clustering: own }, study.outputGrid, false));
  },
  standingEvidence: (input: { study: Study; run: EvidenceRun; labelling: Labelling | null }): StandingEvidence =>
    standingEvidence(input.study, input.run, input.labelling),
  gatherEvidence: (input: { study: Study; run: EvidenceRun; sets: PlaceSet[]; maskMeans?: SetMeans }): Evidence =>
    gatherEvidence(input.study, input.run, input.sets, input.maskMeans),
};

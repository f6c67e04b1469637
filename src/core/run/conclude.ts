import { describeProblem, type Problem } from '../../contract/common/problem';
import { emptyMaps, MEAN_IMAGE, SUBJECT_COUNT_MAP, TEST_MAPS, type TestMaps } from '../../contract/run/maps';
import type { RunPlan, RunRecord, Trace } from '../../contract/run/run';
import { questionOf } from '../analysis/resolve';
import type { PlainMaps } from '../estimate/estimator';
import { estimatorOf } from '../estimate/estimator-of';
import { findClusters, type Clustering, type RunMaps } from '../findings/clusters';
import { diagnose, reportedOf } from '../findings/diagnostics';
import { isEarlierMethod } from '../findings/earlier-methods';
import { missedSignal } from '../findings/missed-signal';
import { unsettledRemedy } from '../findings/unsettled-remedy';
import { kernelRangeOf } from '../model/kernel-range';
import { MARGINAL_THRESHOLD, marginalScale } from '../model/marginal-likelihood';
import { multiscaleScale } from '../model/multiscale';
import { fitsOf, type FittedBlock } from '../posterior/block-fit';
import { joinFits } from '../posterior/join';
import { firstLength } from '../sampler/chain-length';
import { placeSize } from '../space/space';
import { scaleWidths, type Scales } from '../study/scales/scales';
import { precisionOf, type Study } from '../study/study';
import type { AnalysisPlan } from './analysis-plan';

export interface FinishedWork {
  plan: RunPlan;
  study: Study;
  analysis: AnalysisPlan;
  scales: Pick<Scales, 'familyCorrelations'> | null;
  blocks: FittedBlock[];
  /** Null if the test was skipped. */
  tested: TestMaps | null;
  /** If the question has them, these replace the blocks' sample correlation. */
  plainMaps: PlainMaps | null;
}

export interface Conclusion {
  record: Omit<RunRecord, 'finished' | 'seconds'>;
  findings: RunMaps;
  clustering: Clustering;
  traces: Trace[];
}

/** A volume outside MNI space is drawn on its own mean image. Earlier methods write only the maps that they always did. */
function backdropOf({ plan, study, analysis }: FinishedWork): Study['meanImage'] {
  return analysis.isMni || study.mask.surface || isEarlierMethod(plan.settings) ? undefined : study.meanImage;
}

/** Joins the blocks into whole maps, and finds the clusters on those. */
function joinBlocks(work: FinishedWork): Pick<Conclusion, 'findings' | 'clustering'> {
  const { plan, study, analysis, scales, blocks, tested, plainMaps } = work;
  const { settings } = plan;
  const backdrop = backdropOf(work);
  const voxelCount = study.mask.voxels.length;
  const observed = { ...(tested ?? emptyMaps(TEST_MAPS, voxelCount)), ...plainMaps };
  const maps = joinFits({ study, settings, model: analysis.model, scales, observed }, blocks);
  if (backdrop) maps[MEAN_IMAGE] = backdrop.values.slice();
  if (study.presence) maps[SUBJECT_COUNT_MAP] = Float32Array.from(study.presence.counts);
  const findings = { mask: study.mask, maps, permutations: settings.permutations };
  return { findings, clustering: findClusters(findings, settings, analysis.labelling) };
}

function resolvedSettings({
  plan: { settings },
  study,
  scales,
  blocks,
  analysis: { model },
}: FinishedWork): RunRecord['resolved'] & { iterations: number; kernelRangeMm: number } {
  const longest = blocks
    .flatMap(({ fit }) => fitsOf(fit))
    .map(({ report }) => report.length ?? firstLength({ model, settings }))
    .reduce((most, other) => (other.iterations > most.iterations ? other : most));
  const kernelRange = kernelRangeOf(settings, model, study.mask);
  const scale =
    model === 'multiscale' && scales
      ? multiscaleScale(study, scales, settings.smallestCorrelation)
      : marginalScale(precisionOf(study.summary), settings.smallestCorrelation);
  return {
    ...longest,
    kernelRange,
    smallestCorrelation: model === 'joint' ? null : Math.tanh(scale * MARGINAL_THRESHOLD),
    kernelRangeMm: settings.kernelRangeMm ?? Number((kernelRange * placeSize(study.mask)).toPrecision(3)),
    precision: estimatorOf(study).precision(scales?.familyCorrelations[0] ?? 0),
    ...(scales && { scaleWidths: scaleWidths(study) }),
  };
}

/** The joined maps and their clusters, assessed, with the run's record. */
export function conclude(work: FinishedWork): Conclusion {
  const { plan, study, analysis, blocks } = work;
  const { settings } = plan;
  const { model, labelling } = analysis;
  const { findings, clustering } = joinBlocks(work);
  const { diagnostics, traces } = diagnose(blocks, clustering);

  const backdrop = backdropOf(work);
  const resolved = { ...resolvedSettings(work), ...(backdrop && { meanImageOf: backdrop.modality }) };
  const checks: Problem[] = [
    ...analysis.problems,
    ...missedSignal(findings, clustering, model, questionOf(plan.design)),
  ];
  if (diagnostics.verdict === 'poor') {
    const sampling = { ...settings, longest: resolved.iterations, kernelRangeMm: resolved.kernelRangeMm };
    const remedy = unsettledRemedy(sampling, reportedOf(diagnostics.clusters, clustering.clusters));
    checks.push({ severity: 'warning', cause: diagnostics.summary, remedy });
  }
  if (diagnostics.acceptanceRate !== null) {
    const percent = Math.round(100 * diagnostics.acceptanceRate);
    checks.push({ severity: 'note', cause: `The hybrid sampler accepted ${percent}% of its mini-batch proposals.` });
  }
  const record = {
    ...plan,
    model,
    seed: settings.seed,
    resolved,
    atlas: labelling?.atlas ?? null,
    ...((plan.design.atlas ?? plan.design.surfaces) && { isMni: analysis.isMni }),
    study: study.summary,
    warnings: checks.filter(({ severity }) => severity === 'warning').map(describeProblem),
    checks,
    diagnostics,
  };
  return { record, findings, clustering, traces };
}

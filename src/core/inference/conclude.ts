import { describeProblem, type Problem } from '../../contract/problem';
import type { RunPlan, RunRecord, Trace } from '../../contract/run';
import { warmUpLength } from '../../contract/settings';
import { MARGINAL_THRESHOLD, marginalScale } from '../model/marginal-likelihood';
import { kernelRangeOf } from '../model/prepare-block';
import { precisionOf, type Study } from '../study/study';
import type { AnalysisPlan } from './analysis-plan';
import { findClusters, type Clustering, type RunMaps } from '../findings/clusters';
import { diagnose, type FittedBlock } from './diagnostics';
import { missedSignal } from './missed-signal';
import { emptyMaps, POSTERIOR_MAPS, RESULT_MAPS } from './result-maps';

export interface FinishedWork {
  plan: RunPlan;
  study: Study;
  analysis: AnalysisPlan;
  blocks: FittedBlock[];
  /** Null if no permutations were run. */
  signedLogP: Float32Array | null;
}

export interface Conclusion {
  record: Omit<RunRecord, 'finished' | 'seconds'>;
  findings: RunMaps;
  clustering: Clustering;
  traces: Trace[];
}

/** Joins the blocks into whole maps, and finds the clusters on those. */
export function joinBlocks({
  plan: { settings },
  study,
  analysis,
  blocks,
  signedLogP,
}: FinishedWork): Pick<Conclusion, 'findings' | 'clustering'> {
  const maps = emptyMaps(RESULT_MAPS, study.mask.voxels.length);
  for (const { members, fit } of blocks) {
    for (const name of POSTERIOR_MAPS) members.forEach((voxel, place) => (maps[name][voxel] = fit.maps[name][place]));
  }
  if (signedLogP) maps.signed_log_p = signedLogP;
  const findings = { mask: study.mask, maps, permutations: settings.permutations };
  return { findings, clustering: findClusters(findings, settings, analysis.labelling) };
}

/** The joined maps and their clusters, assessed, with the run's record. */
export function conclude(work: FinishedWork): Conclusion {
  const { plan, study, analysis, blocks } = work;
  const { settings } = plan;
  const { model, labelling } = analysis;
  const { findings, clustering } = joinBlocks(work);
  const { diagnostics, traces } = diagnose(blocks, clustering);

  const checks: Problem[] = [...analysis.problems, ...missedSignal(findings, clustering, model)];
  if (diagnostics.verdict === 'poor') {
    checks.push({
      severity: 'warning',
      cause: diagnostics.summary,
      remedy: 'Run again with more iterations and at least 4 chains.',
    });
  }
  if (diagnostics.acceptanceRate !== null) {
    const percent = Math.round(100 * diagnostics.acceptanceRate);
    checks.push({ severity: 'note', cause: `The hybrid sampler accepted ${percent}% of its mini-batch proposals.` });
  }
  const scale = marginalScale(precisionOf(study.summary), settings.smallestCorrelation);
  const record = {
    ...plan,
    model,
    seed: settings.seed,
    resolved: {
      burnIn: warmUpLength(settings),
      kernelRange: kernelRangeOf(settings, model, study.mask.grid),
      smallestCorrelation: model === 'marginal' ? Math.tanh(scale * MARGINAL_THRESHOLD) : null,
    },
    atlas: labelling?.atlas ?? null,
    ...(plan.design.atlas && { isMni: analysis.isMni }),
    study: study.summary,
    warnings: checks.filter(({ severity }) => severity === 'warning').map(describeProblem),
    checks,
    diagnostics,
  };
  return { record, findings, clustering, traces };
}

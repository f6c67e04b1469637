import type { Settings } from '../../contract/analysis/settings';
import type { StudyDesign } from '../../contract/study/study';
import { requireRegions } from '../../core/findings/regions-of-interest';
import type { AnalysisPlan } from '../../core/run/analysis-plan';
import { forecastCost, type Cost } from '../../core/run/cost';
import { NO_AAL } from '../../core/space/atlas/template-space';
import type { LoadedStudy } from '../../core/study/study';
import { BLOCKS_STAY_AAL, ownLabelling } from '../inputs/own-atlas';
import type { Installation } from '../system/installation';
import type { Pool } from '../system/pool';

export interface StudyCheck extends LoadedStudy {
  analysis: AnalysisPlan;
  cost: Cost;
}

function relabelled(
  plan: AnalysisPlan,
  { labelling, problems }: Pick<AnalysisPlan, 'labelling' | 'problems'>,
): AnalysisPlan {
  return {
    ...plan,
    labelling,
    problems: [...plan.problems.filter(({ cause }) => !cause.startsWith(NO_AAL)), ...problems],
  };
}

/** Everything between reading a study and fitting it: the plan of the analysis and its likely cost. */
export async function checkStudy(
  installation: Installation,
  pool: Pool,
  { study, inputs }: LoadedStudy,
  {
    settings,
    threads,
    atlas,
    regionsOfInterest,
  }: { settings: Settings; threads: number } & Pick<StudyDesign, 'atlas' | 'regionsOfInterest'>,
): Promise<StudyCheck> {
  const planned = await pool.run('planAnalysis', { study, settings, atlas: await installation.atlas() });
  const analysis = atlas ? relabelled(planned, await ownLabelling(pool, atlas, study.mask)) : planned;
  requireRegions(regionsOfInterest, analysis.labelling);
  if (atlas && settings.blocks === 'atlas') analysis.problems.push(BLOCKS_STAY_AAL);
  const cost = forecastCost(
    study.summary,
    analysis.blocks.map(({ nodeCount }) => nodeCount),
    analysis,
    settings,
    threads,
  );
  return { study, inputs, analysis, cost };
}

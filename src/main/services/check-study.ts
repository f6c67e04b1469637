import type { Settings } from '../../contract/settings';
import type { AnalysisPlan } from '../../core/inference/analysis-plan';
import { forecastCost, type Cost } from '../../core/model/cost';
import type { LoadedStudy } from '../../worker/load-study';
import type { Installation } from './installation';
import type { Pool } from './pool';

export interface StudyCheck extends LoadedStudy {
  analysis: AnalysisPlan;
  cost: Cost;
}

/** Everything between reading a study and fitting it: the plan of the analysis and its likely cost. */
export async function checkStudy(
  installation: Installation,
  pool: Pool,
  { study, inputs }: LoadedStudy,
  { settings, threads }: { settings: Settings; threads: number },
): Promise<StudyCheck> {
  const analysis = await pool.run('planAnalysis', { study, settings, atlas: await installation.atlas() });
  const cost = forecastCost(
    study.summary,
    analysis.blocks.map((block) => block.length),
    analysis.model,
    settings,
    threads,
  );
  return { study, inputs, analysis, cost };
}

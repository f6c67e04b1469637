import type { Settings } from '../../contract/settings';
import type { Signals } from '../../contract/signals';
import type { StudyDesign } from '../../contract/study';
import type { AnalysisPlan } from '../../core/inference/analysis-plan';
import { forecastCost, type Cost } from '../../core/model/cost';
import type { LoadedStudy } from '../../worker/load-study';
import type { Installation } from './installation';
import type { Pool } from './pool';

export interface StudyCheck extends LoadedStudy {
  analysis: AnalysisPlan;
  cost: Cost;
}

/** Everything short of fitting: reads the images, checks them and plans the analysis. */
export async function checkStudy(
  installation: Installation,
  pool: Pool,
  request: { design: StudyDesign; settings: Settings; threads: number },
  signals: Signals,
): Promise<StudyCheck> {
  const { design, settings, threads } = request;
  const [{ study, inputs }, atlas] = await Promise.all([
    pool.run('loadStudy', { design, signals }),
    installation.atlas(),
  ]);
  const analysis = await pool.run('planAnalysis', { study, settings, atlas });
  const cost = forecastCost(
    study.summary,
    analysis.blocks.map((block) => block.length),
    analysis.model,
    settings,
    threads,
  );
  return { study, inputs, analysis, cost };
}

import type { Settings } from '../../contract/analysis/settings';
import type { JobControl } from '../../contract/common/jobs';
import type { KernelChoice, KernelGrid } from '../../contract/follow-ups/kernel-choice';
import type { StudyDesign } from '../../contract/study/study';
import { requireCapability, requireChoice } from '../../core/analysis/capabilities';
import { circumstancesOf } from '../../core/analysis/resolve';
import { chooseModel } from '../../core/model/model-choice';
import { followSignals } from '../system/follow-signals';
import type { Installation } from '../system/installation';
import { withPool } from '../system/pool';
import { withScales } from '../working-copy/with-scales';
import { withStudy } from '../working-copy/with-study';

export async function compareKernels(
  installation: Installation,
  { design, settings, grid }: { design: StudyDesign; settings: Settings; grid: KernelGrid },
  control: JobControl,
): Promise<KernelChoice> {
  const circumstances = circumstancesOf(design);
  requireCapability('chooseKernel', circumstances);
  requireChoice('model', settings.model, circumstances);
  return withPool(installation, { threads: 1, signal: control.signal }, (pool) =>
    followSignals(control, (signals) =>
      withStudy(pool, design, ({ study }) => {
        const needed = chooseModel(study, settings).model === 'multiscale';
        return withScales(pool, study, { needed, settings }, (scales) =>
          pool.run('chooseKernel', { study, scales, settings, grid, signals }),
        );
      }),
    ),
  );
}

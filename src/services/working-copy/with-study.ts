import type { Settings } from '../../contract/analysis/settings';
import { createSignals, type Signals } from '../../contract/common/signals';
import type { StudyDesign } from '../../contract/study/study';
import type { LoadedStudy } from '../../core/study/study';
import type { Pool } from '../system/pool';
import { scratchFolder, withCopy } from './copy-files';
import { fillWorkingCopy } from './fill';

/**
 * Reads a study for one piece of work. Its images cannot be used once that has ended. Until then they lie in
 * `folder`, by default the temporary one.
 */
export async function withStudy<Value>(
  pool: Pool,
  design: StudyDesign,
  work: (loaded: LoadedStudy) => Promise<Value>,
  { folder, signals = createSignals(), settings }: { folder?: string; signals?: Signals; settings?: Settings } = {},
): Promise<Value> {
  return withCopy(folder ?? (await scratchFolder()), async (file) =>
    work(await fillWorkingCopy(pool, design, file, signals, settings)),
  );
}

import { createSignals } from '../../contract/signals';
import type { StudyDesign } from '../../contract/study';
import type { LoadedStudy } from '../../worker/load-study';
import type { Pool } from './pool';

/** Reads a study for one piece of work. Its images cannot be used once that has ended. */
export async function withStudy<Value>(
  pool: Pool,
  design: StudyDesign,
  work: (loaded: LoadedStudy) => Promise<Value>,
): Promise<Value> {
  return work(await pool.run('loadStudy', { design, signals: createSignals() }));
}

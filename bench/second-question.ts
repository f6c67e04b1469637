// Two questions on one study, by the calls that the window makes: its data checks, and then the run.
import { join, resolve } from 'node:path';
import { DEFAULT_SETTINGS } from '../src/contract/analysis/settings';
import { designStudy } from '../src/services/inputs/study-source';
import { checkStudy } from '../src/services/run/check-study';
import { startRun } from '../src/services/run/start-run';
import { Installation } from '../src/services/system/installation';
import { dismissWorkers } from '../src/services/system/workers';
import { LastStudy } from '../src/services/working-copy/last-study';

/** Seconds for each question in turn, in a project that has just been opened. True stands for "where most?". */
export async function timeQuestions(
  subjects: string,
  scratch: string,
  seed: number,
  order: boolean[],
): Promise<number[]> {
  const installation = new Installation(resolve('.'));
  const [studies, settings, threads] = [new LastStudy(installation), { ...DEFAULT_SETTINGS, seed }, 2];
  const seconds: number[] = [];
  for (const relative of order) {
    const start = performance.now();
    const study = await designStudy(installation, { subjects }, relative ? { relative } : {});
    await studies.use(study.design, (loaded, pool) => checkStudy(installation, pool, loaded, { settings, threads }));
    const folder = join(scratch, `run-${seconds.length + 1}`);
    const { record } = await startRun(installation, { ...study, settings, folder, overwrite: false, threads, studies })
      .result;
    seconds.push((performance.now() - start) / 1000);
    console.log(`  ${JSON.stringify(record.seconds)}`);
  }
  studies.clear();
  await dismissWorkers();
  return seconds;
}

import { join, resolve } from 'node:path';
import { InputError } from '../contract/common/problem';
import { describeDuration } from '../contract/run/progress';
import { startRun, type RunHandle, type RunListener, type RunRequest, type RunResult } from '../services/run/start-run';
import type { Installation } from '../services/system/installation';
import { Cancelled } from '../services/system/pool';
import { printFindings } from './print-findings';
import { onInterrupt, problemLine, ProgressBar } from './terminal';

function printResult({ record, findings }: RunResult, folder: string): void {
  printFindings(findings);
  console.log(`Finished in ${describeDuration(record.seconds.total)}. Report: ${join(resolve(folder), 'report.html')}`);
}

/** Does work with progress and the study's checks on standard error, and stops it cleanly on Ctrl+C. */
export async function followWork<Result>(
  start: (listener: RunListener) => RunHandle<Result>,
): Promise<{ result: Result; printed: number }> {
  const bar = new ProgressBar();
  let printed = 0;
  const run = start({
    onProgress: (progress) => bar.show(progress),
    onChecked: ({ analysis: { problems } }) => {
      bar.hide();
      for (const problem of problems) console.error(problemLine(problem));
      printed = problems.length;
    },
  });
  onInterrupt(() => run.cancel());
  try {
    const result = await run.result.finally(() => bar.hide());
    return { result, printed };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof Cancelled))
      console.error('The run stopped unexpectedly. Its finished parts are kept: repeat the command to go on.');
    throw error;
  }
}

/** The same for work that finishes a run, and then prints what was found. */
export async function followResult(folder: string, start: (listener: RunListener) => RunHandle): Promise<void> {
  const { result, printed } = await followWork(start);
  for (const problem of result.record.checks.slice(printed)) console.error(problemLine(problem));
  printResult(result, folder);
}

export function followRun(installation: Installation, request: RunRequest): Promise<void> {
  return followResult(request.folder, (listener) => startRun(installation, request, listener));
}

import { watch } from 'vue';
import { fromOutcome } from '../../contract/common/problem';
import type { Request, Responses } from '../../contract/window/ipc';
import type { JobMethod, LeftJob } from '../../contract/window/served';
import { useSimulation } from '../simulate/store';
import { useApp } from '../stores/app';
import { useFalff } from '../stores/falff';
import { useJobs } from '../stores/jobs';
import { useKernelChoice } from '../stores/kernel-choice';
import { useProject } from '../stores/project';
import { useRobustness } from '../stores/robustness';
import { askServer, connection, send } from './link';

type Rejoin<Name extends JobMethod> = (
  answer: () => Promise<Responses[Name]>,
  job: { request: Request<Name>; seconds: number },
) => Promise<unknown>;

const rejoinSimulation = (
  answer: () => Promise<Responses['simulate']>,
  { seconds }: { seconds: number },
): Promise<void> => {
  useApp().tool = 'simulate';
  return useSimulation().follow(answer, Date.now() - 1000 * seconds);
};

/** Each shows a job that an earlier page started as if this page had. */
const REJOIN: { [Name in JobMethod]: Rejoin<Name> } = {
  simulate: rejoinSimulation,
  resumeSimulation: rejoinSimulation,
  compareRun: (answer) => useJobs().follow('compare', answer),
  assessRobustness: (answer, { request }) => useRobustness().assess(request, answer),
  compareKernels: (answer, { request }) => useKernelChoice().follow(request, answer),
  async makeFalff(answer) {
    useApp().tool = 'falff';
    useFalff().outcome = await useJobs().follow('falff', answer);
  },
  async exportAll(answer) {
    const folder = await useJobs().follow('export', answer);
    if (folder !== null) useProject().notice = [`Exported to ${folder}`];
  },
};

function rejoin({ seconds, ...call }: LeftJob): Promise<unknown> {
  const answer = async (): Promise<never> => fromOutcome(await send(call)) as never;
  return (REJOIN[call.method] as Rejoin<JobMethod>)(answer, { request: call.request as never, seconds });
}

/** Brings the page up to date once its project is shown, and again whenever the connection returns. */
export function catchUp(): void {
  const [app, project] = [useApp(), useProject()];
  let isFirst = true;
  watch(
    () => connection.value === 'connected' && (!isFirst || project.opening === null),
    (due) =>
      due &&
      app.attempt(async () => {
        const wasFirst = isFirst;
        isFirst = false;
        if (wasFirst) for (const job of await askServer('getLeftJobs', null)) void app.attempt(() => rejoin(job));
        await askServer('catchUp', null);
      }),
  );
}

import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { readResults } from '../run/read-results';
import { RunFindings } from '../run/run-findings';
import { runLabels } from './run-labels';
import type { Session } from './session';

export interface OpenRun {
  findings: RunFindings;
  labels: Awaited<ReturnType<typeof runLabels>>;
}

const kept = new WeakMap<object, { key: string; run: Promise<OpenRun> }>();

/**
 * The open project's run that was asked for last, so that previews and requests for evidence do not read its maps
 * again. With `afresh` they are read whatever is kept. It is let go with the project.
 */
export async function openRun(session: Session, number: number, { afresh = false } = {}): Promise<OpenRun> {
  const { project } = session.current;
  const folder = project.runFolder(project.run(number).number);
  const written = (await stat(join(folder.path, 'run.json')).catch(() => null))?.mtimeMs;
  const key = JSON.stringify([folder.path, written, folder.located, project.content.atlas]);
  const earlier = kept.get(project);
  if (!afresh && earlier?.key === key) return earlier.run;
  const read = async (): Promise<OpenRun> => {
    const results = await readResults(folder);
    const labels = await runLabels(session, results);
    return { findings: new RunFindings(session.installation, session.studies, results, labels.labelling), labels };
  };
  const run = read();
  kept.set(project, { key, run });
  run.catch(() => kept.get(project)?.run === run && kept.delete(project));
  return run;
}

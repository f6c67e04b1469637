import { toOutcome, type Problem } from '../../contract/common/problem';
import type { Labelling } from '../../core/space/atlas/atlas';
import type { AtlasReading } from '../inputs/own-atlas';
import type { StoredResults } from '../run/read-results';
import { runLabelling } from '../run/run-atlas';
import type { Session } from './session';

/** By the project's own atlas if it has one that serves, else as the run was labelled. */
export async function runLabels(
  { installation, current }: Session,
  results: StoredResults,
): Promise<AtlasReading & { labelling: Labelling | null; own: boolean; problem: Problem | null }> {
  const { atlas } = current.project.content;
  const own = atlas && (await toOutcome(() => runLabelling(installation, results, atlas)));
  if (own?.ok) return { ...own.value, own: true, problem: null };
  return { ...(await runLabelling(installation, results)), own: false, problem: own?.problem ?? null };
}

// What earlier releases stored, brought up to date as it is read. The files themselves change only when next saved.
import { z } from 'zod';
import { PROJECT_FORMAT_VERSION, projectSchema } from './project';
import { RUN_FORMAT_VERSION, runPlanSchema, runRecordSchema } from './run';
import { MANY_SUBJECTS } from './setting-definitions';
import { DEFAULT_SETTINGS, type Settings } from './settings';

/** Format 1 knew one method, and did not name it. */
const FIRST_METHOD = { methodVersion: 1, test: 'permutation' } as const satisfies Partial<Settings>;

const withSettings = z.looseObject({
  settings: z.looseObject({}),
  design: z.looseObject({ subjects: z.array(z.unknown()) }),
});
type StoredRun = z.infer<typeof withSettings>;
const formatVersion = z.literal([1, 2]);
const storedRun = withSettings.extend({ formatVersion });
const storedProject = z.looseObject({ formatVersion, runs: z.array(withSettings) });

/** A run of format 2 that does not name its overlap is from when blocks overlapped for any number of subjects. */
function withOwnMethod(run: StoredRun, format: 1 | 2): object {
  if (format === 1) return { ...run, settings: { ...run.settings, ...FIRST_METHOD } };
  return run.design.subjects.length < MANY_SUBJECTS
    ? run
    : { ...run, settings: { overlap: 'always', ...run.settings } };
}

function upgradeRun(stored: unknown): unknown {
  const { data } = storedRun.safeParse(stored);
  return data ? { ...withOwnMethod(data, data.formatVersion), formatVersion: RUN_FORMAT_VERSION } : stored;
}

/** Its runs keep their method. The settings for its next run take today's. */
function upgradeProject(stored: unknown): unknown {
  const { data } = storedProject.safeParse(stored);
  const runs = data?.runs.map((run) => withOwnMethod(run, data.formatVersion));
  return data ? { ...data, runs, formatVersion: PROJECT_FORMAT_VERSION } : stored;
}

export const storedPlanSchema = z.preprocess(upgradeRun, runPlanSchema);
export const storedRecordSchema = z.preprocess(upgradeRun, runRecordSchema);
export const storedProjectSchema = z.preprocess(upgradeProject, projectSchema);

/** For repeating a run that was confirmed by permutation, with only the test changed. */
export function signFlipSettings(settings: Settings): Settings {
  return {
    ...settings,
    test: 'sign-flip',
    permutations: Math.max(settings.permutations, DEFAULT_SETTINGS.permutations),
  };
}

/** What a command that gives these settings today gave the first release, which had a number for each preset's chains. */
export function asFirstRelease(settings: Settings, begun: Settings): Settings {
  const automatic = settings.iterations === null && {
    iterations: begun.iterations,
    effectiveDraws: begun.effectiveDraws,
  };
  return { ...settings, ...FIRST_METHOD, ...automatic };
}

// What earlier releases stored, brought up to date as it is read. The files themselves change only when next saved.
import { z } from 'zod';
import { PROJECT_FORMAT_VERSION, projectSchema } from './project';
import { RUN_FORMAT_VERSION, runPlanSchema, runRecordSchema } from './run';
import { DEFAULT_SETTINGS, type Settings } from './settings';

/** Format 1 knew one method, and did not name it. */
const FIRST_METHOD = { methodVersion: 1, test: 'permutation' } as const satisfies Partial<Settings>;

const withSettings = z.looseObject({ settings: z.looseObject({}) });
const firstRun = withSettings.extend({ formatVersion: z.literal(1) });
const firstProject = z.looseObject({ formatVersion: z.literal(1), runs: z.array(withSettings) });

function withFirstMethod(run: z.infer<typeof withSettings>): object {
  return { ...run, settings: { ...run.settings, ...FIRST_METHOD } };
}

function upgradeRun(stored: unknown): unknown {
  const { data } = firstRun.safeParse(stored);
  return data ? { ...withFirstMethod(data), formatVersion: RUN_FORMAT_VERSION } : stored;
}

/** Its runs keep their method. The settings for its next run take today's. */
function upgradeProject(stored: unknown): unknown {
  const { data } = firstProject.safeParse(stored);
  return data ? { ...data, runs: data.runs.map(withFirstMethod), formatVersion: PROJECT_FORMAT_VERSION } : stored;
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

// What earlier releases stored, brought up to date as it is read. The files themselves change only when next saved.
import { z } from 'zod';
import { MANY_SUBJECTS, METHOD_VERSION } from '../analysis/setting-definitions';
import type { Settings } from '../analysis/settings';
import { RUN_FORMAT_VERSION, runPlanSchema, runRecordSchema, type RunPlan } from '../run/run';
import type { StudyDesign, Subject } from '../study/study';
import { PROJECT_FORMAT_VERSION, projectSchema } from './project';

/** Format 1 knew one method, and did not name it. */
const FIRST_METHOD = { methodVersion: 1, test: 'permutation' } as const satisfies Partial<Settings>;

const withSettings = z.looseObject({
  settings: z.looseObject({}),
  design: z.looseObject({ subjects: z.array(z.unknown()) }),
});
type StoredRun = z.infer<typeof withSettings>;
const formatVersion = z.literal([1, 2]);
const storedRun = withSettings.extend({ formatVersion });
const storedProject = z.looseObject({ formatVersion, settings: z.looseObject({}), runs: z.array(withSettings) });

/** A run of format 2 that does not name its overlap is from when blocks overlapped for any number of subjects. */
function withOwnMethod(stored: StoredRun, format: 1 | 2): object {
  const run = { ...stored, design: { ...stored.design, earlierReading: true } };
  if (format === 1) return { ...run, settings: { ...run.settings, ...FIRST_METHOD } };
  return run.design.subjects.length < MANY_SUBJECTS
    ? run
    : { ...run, settings: { overlap: 'always', ...run.settings } };
}

function upgradeRun(stored: unknown): unknown {
  const { data } = storedRun.safeParse(stored);
  return data ? { ...withOwnMethod(data, data.formatVersion), formatVersion: RUN_FORMAT_VERSION } : stored;
}

/** Settings of an earlier method, with today's in its place. Faces were the default connectivity before version 3. */
export function withCurrentMethod<Stored extends { connectivity?: unknown }>(
  settings: Stored,
): Stored & Pick<Settings, 'methodVersion'> {
  return { ...settings, methodVersion: METHOD_VERSION, ...(settings.connectivity === '6' && { connectivity: 'auto' }) };
}

/** Its runs keep their method. The settings for its next run take today's, unless the user had chosen version 1. */
function upgradeProject(stored: unknown): unknown {
  const { data } = storedProject.safeParse(stored);
  if (!data) return stored;
  return {
    ...data,
    settings: data.settings.methodVersion === 1 ? data.settings : withCurrentMethod(data.settings),
    runs: data.runs.map((run) => withOwnMethod(run, data.formatVersion)),
    formatVersion: PROJECT_FORMAT_VERSION,
  };
}

export const storedPlanSchema = z.preprocess(upgradeRun, runPlanSchema);
export const storedRecordSchema = z.preprocess(upgradeRun, runRecordSchema);
export const storedProjectSchema = z.preprocess(upgradeProject, projectSchema);

/** The settings as a run stores them. Methods before version 3 did not choose the connectivity from the mask. */
export function withMethodDefaults(settings: Settings): Settings {
  return settings.methodVersion < 3 && settings.connectivity === 'auto' ? { ...settings, connectivity: '6' } : settings;
}

/** The design as a run with these settings stores it. */
export function designForMethod(given: StudyDesign, { methodVersion }: Settings): StudyDesign {
  const design: StudyDesign = { ...given, earlierReading: true };
  if (methodVersion >= 3) delete design.earlierReading;
  return design;
}

/** The first release read some IDs only in part. A subject with the same file names takes the ID that it gave. */
function withEarlierIds(design: StudyDesign, earlier: StudyDesign): StudyDesign {
  const files = ({ images }: Subject): string =>
    JSON.stringify(images.map(({ path, volume }) => [path.split(/[\\/]/).at(-1), volume]));
  const subjects = design.subjects.map((subject, at) => {
    const before = earlier.subjects.at(at);
    return before && files(before) === files(subject) ? { ...subject, id: before.id } : subject;
  });
  return { ...design, subjects };
}

/**
 * A command that names no method takes up the run that it began under an earlier release. These are the plans that it
 * may have made then, if it makes `plan` today.
 */
export function asEarlierReleases(plan: RunPlan, earlier: RunPlan): RunPlan[] {
  const [{ settings }, { settings: begun }] = [plan, earlier];
  const design = begun.methodVersion === 1 ? withEarlierIds(plan.design, earlier.design) : plan.design;
  // The first release had a fixed number of iterations for each preset.
  const fixedLength = settings.iterations === null && {
    iterations: begun.iterations,
    effectiveDraws: begun.effectiveDraws,
  };
  const second = settings.methodVersion === METHOD_VERSION ? { ...settings, methodVersion: 2 } : settings;
  const candidates: Settings[] = [
    { ...settings, ...FIRST_METHOD, ...fixedLength },
    second,
    // Blocks always overlapped before that could be chosen.
    { ...second, overlap: 'always' },
  ];
  return candidates.map((each) => ({
    ...plan,
    design: designForMethod(design, each),
    settings: withMethodDefaults(each),
  }));
}

// A run's design in words, and titles that tell a project's runs apart.
import { ownSettings, presetOf, PRESETS } from '../../contract/analysis/presets';
import { DEFAULT_SETTINGS, SETTINGS, type SettingDefinition, type Settings } from '../../contract/analysis/settings';
import { counted, listed, percent } from '../../contract/common/wording';
import { withCurrentMethod } from '../../contract/project/migrations';
import type { ProjectRun } from '../../contract/project/project';
import type { StudyDesign } from '../../contract/study/study';
import type { RunFact } from '../../contract/window/views';
import { questionOf } from '../analysis/resolve';
import { fileName } from '../cohort/pairing/subject-ids';
import { regionTitle } from '../findings/region-titles';

type Described = Pick<ProjectRun, 'number' | 'design' | 'settings'>;

const fact = (topic: string, text: string, brief = text): RunFact => ({ topic, text, brief });

function designFacts(design: StudyDesign): RunFact[] {
  const { words, columns, comparisons } = questionOf(design);
  const adjusted = [
    ...design.covariates
      .filter((name) => !columns.includes(name))
      .map((name) =>
        design.categorical.includes(name)
          ? `${name} (categories)`
          : design.curved?.includes(name)
            ? `${name} (curved)`
            : name,
      ),
    ...(design.group === null ? [] : [design.group]),
    ...(design.adjustGlobal ? ['the global mean'] : []),
    ...(design.covariateImageName === undefined ? [] : [design.covariateImageName]),
  ];
  const names = listed([...new Set(adjusted)], Infinity);
  const mask = design.mask && fileName(design.mask);
  return [
    fact('Question', words.asked, words.askedBriefly),
    fact('Images', listed(design.modalityNames)),
    fact('Subjects', String(design.subjects.length), counted(design.subjects.length, 'subject')),
    fact('Adjusted for', names || 'nothing', names ? `adjusted for ${names}` : 'unadjusted'),
    fact('Mask', mask ?? 'where the images have data', mask ?? 'no mask'),
    design.family !== undefined && fact('Families', design.family, `families by ${design.family}`),
    comparisons > 1 && fact('Pairs of groups', `one of ${comparisons}`, `one of ${comparisons} pairs`),
    design.regionsOfInterest &&
      fact(
        'Regions of interest',
        listed(design.regionsOfInterest.map(regionTitle), Infinity),
        `${counted(design.regionsOfInterest.length, 'region')} of interest`,
      ),
    design.minCoverage &&
      fact('Least coverage', percent(design.minCoverage), `coverage ${percent(design.minCoverage)}`),
    design.zeros &&
      fact('Zeros', design.zeros === 'values' ? 'real values' : 'missing data', `zeros as ${design.zeros}`),
    design.resample && fact('Resampled', 'to one grid', 'resampled'),
    design.flipAnalyze && fact('Analyze images', 'left and right swapped'),
  ].filter((each) => typeof each === 'object');
}

/** The preset, and each setting that departs from it. An earlier method's own defaults are no departure. */
function settingFacts(settings: Settings): RunFact[] {
  const preset = presetOf(settings);
  const current = { ...withCurrentMethod(settings), methodVersion: settings.methodVersion };
  const shown = settings.methodVersion === DEFAULT_SETTINGS.methodVersion ? settings : current;
  return [
    fact('Preset', preset ? PRESETS[preset].label : 'Custom settings'),
    ...ownSettings(shown).map((name) => {
      const definition: SettingDefinition = SETTINGS[name];
      const value = String(settings[name] ?? 'automatic');
      const text = definition.kind === 'choice' ? definition.choices[value] : value;
      return fact(definition.label, text, `${definition.label.toLowerCase()} ${value}`);
    }),
  ];
}

export function runFacts({ design, settings }: Omit<Described, 'number'>): RunFact[] {
  return [...designFacts(design), ...settingFacts(settings)];
}

/** Of two designs that read alike. */
function hiddenDifference(design: StudyDesign, other: StudyDesign): string | null {
  const differs = (part: (subject: StudyDesign['subjects'][number]) => unknown): boolean =>
    JSON.stringify(design.subjects.map(part)) !== JSON.stringify(other.subjects.map(part));
  if (differs(({ id }) => id)) return 'other subjects';
  if (differs(({ images, covariateImage }) => [images, covariateImage])) return 'other images';
  return differs(({ values }) => values) ? 'other values in the table' : null;
}

/** Each run's facts, and a title made of those in which the runs differ. */
export function describeRuns(runs: Described[]): { facts: RunFact[]; title: string }[] {
  const all = runs.map(runFacts);
  const isShared = ({ topic, text }: RunFact): boolean =>
    all.every((facts) => facts.some((other) => other.topic === topic && other.text === text));
  const titles = all.map((facts) => {
    const own = facts.filter((each) => !isShared(each));
    const shown =
      own.length > 0 ? own : facts.filter(({ topic }) => topic === 'Preset' || topic === 'Subjects').reverse();
    return shown.map(({ brief }) => brief).join(' · ');
  });
  return all.map((facts, at) => {
    const twin = runs[titles.lastIndexOf(titles[at], at - 1)] as Described | undefined;
    const difference = at > 0 && twin && hiddenDifference(runs[at].design, twin.design);
    if (!difference) return { facts, title: titles[at] };
    const text = `${difference} than run ${twin.number}`;
    return { facts: [...facts, fact('Data', text)], title: `${titles[at]} · ${text}` };
  });
}

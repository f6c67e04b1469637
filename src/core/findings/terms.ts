// What a run's findings are called: correlations, or differences in correlation between two groups.
import { SCALES, type Scale } from '../../contract/scales';
import type { StudyDesign } from '../../contract/study';
import { levelKey } from '../cohort/levels';

type BySign = Record<'positive' | 'negative', string>;

export interface Terms {
  /** Null unless two groups are compared. */
  groups: [string, string] | null;
  /** What is looked for. */
  effect: string;
  /** The plain estimate and the model's, within a sentence. */
  sample: string;
  model: string;
  /** The same as headings. */
  sampleTitle: string;
  modelTitle: string;
  /** The plain estimate on a colour bar. */
  sampleUnit: string;
  direction: BySign;
  shortDirection: BySign;
  /** A sentence on which way differences run; empty without groups. */
  subtraction: string;
  scaleMeaning(scale: Scale): string;
}

const SIGNS = { positive: 'positive', negative: 'negative' };
const CORRELATION_TERMS: Terms = {
  groups: null,
  effect: 'correlation',
  sample: 'sample r',
  model: 'model correlation',
  sampleTitle: 'Sample r',
  modelTitle: 'Model r',
  sampleUnit: 'Sample r',
  direction: SIGNS,
  shortDirection: SIGNS,
  subtraction: '',
  scaleMeaning: (scale) => SCALES[scale].meaning,
};

const DIFFERENCES: Record<Scale, string> = {
  whole: 'the groups differ in how the images go together as they are, broad patterns included',
  middle: "the groups differ in how the images go together once each person's broad patterns are taken away",
  fine: 'the groups differ in how the fine detail of the images goes together',
};
/** A level such as 1, F or yes says nothing without its column. */
const CODE = /^([-+\d.,]+|.|yes|no|true|false)$/i;

export function termsOf({ design: { compareGroups } }: { design: Pick<StudyDesign, 'compareGroups'> }): Terms {
  if (!compareGroups) return CORRELATION_TERMS;
  const { column, levels } = compareGroups;
  const [first, second] = levels.some((level) => CODE.test(level))
    ? levels.map((level) => `${column} ${level}`)
    : levels;
  return {
    groups: [first, second],
    effect: 'difference in correlation',
    sample: 'difference in r',
    model: 'model difference',
    sampleTitle: 'Difference',
    modelTitle: 'Model difference',
    sampleUnit: `Difference in r, ${second} minus ${first}`,
    direction: { positive: `higher in ${second} than in ${first}`, negative: `lower in ${second} than in ${first}` },
    shortDirection: { positive: `higher in ${second}`, negative: `lower in ${second}` },
    subtraction: `Differences in correlation are ${second} minus ${first}.`,
    scaleMeaning: (scale) => DIFFERENCES[scale],
  };
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Each subject's group, 0 or 1. Empty unless two are compared. */
export function groupsOfSubjects({ compareGroups, subjects }: StudyDesign): number[] {
  if (!compareGroups) return [];
  const second = levelKey(compareGroups.levels[1]);
  return subjects.map(({ values }) => Number(levelKey(values[compareGroups.column]) === second));
}

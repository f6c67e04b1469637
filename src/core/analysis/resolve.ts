// The one place that reads a design and settings to learn what a run asks and how it is tested.
import type { Circumstances, QuestionKind, Test, TestKind } from '../../contract/analysis/analysis';
import type { Model, Settings } from '../../contract/analysis/settings';
import type { RunRecord } from '../../contract/run/run';
import type { StudyDesign, Subject } from '../../contract/study/study';
import { parseNumber, ungrouped } from '../numeric/number-text';
import { CORRELATION, type Correlation } from '../question/correlation';
import { groupDifference, type GroupDifference } from '../question/group-difference';
import { OWN_TESTS, type QuestionWords } from '../question/question';
import { RELATIVE, type Relative } from '../question/relative';
import { trend, trendEnds, type Trend } from '../question/trend';
import { placeWordsOf, type PlaceWords } from './place-words';

export type Question = Correlation | Relative | Trend | GroupDifference;
export type Words = QuestionWords & PlaceWords;

export interface Analysis {
  question: Question;
  /** Null if the test is skipped. */
  test: Test | null;
  model: Model;
  words: Words;
}

/** The part of a design, or of the window's set-up, that holds the question. */
export type Asked = Pick<StudyDesign, 'compareGroups' | 'variesWith' | 'relative'> &
  Partial<Pick<StudyDesign, 'covariates' | 'group' | 'family' | 'adjustGlobal' | 'earlierReading' | 'subjects'>>;

/** Spread over a design or a set-up, these leave it asking where the modalities correlate. */
export const NO_QUESTION = { compareGroups: undefined, variesWith: undefined, relative: undefined };

export type Run = Pick<RunRecord, 'design' | 'settings' | 'study' | 'model'>;

const ON_SCORES = { usesScales: true, batchSize: 125, pilotBatches: 0 };
export const TESTS: Record<TestKind, Omit<Test, 'kind' | 'draws' | 'comparisons' | 'wholeScaleApart'>> = {
  'sign-flip': { name: 'sign-flip', draw: 'sign flip', ...ON_SCORES },
  'label-shuffle': { name: 'group-label permutation', draw: 'group-label permutation', ...ON_SCORES },
  permutation: { name: 'permutation', draw: 'permutation', usesScales: false, batchSize: 50, pilotBatches: 6 },
};

/** Sorting the column for each sentence would be slow in a large study. */
const knownEnds = new WeakMap<Subject[], { column: string; ends: number[] }>();

function endsOf(column: string, subjects: Subject[] = []): number[] {
  const known = knownEnds.get(subjects);
  if (known?.column === column) return known.ends;
  const values = ungrouped(subjects.map(({ values }) => values[column]))
    .map(parseNumber)
    .filter(Number.isFinite);
  const ends = values.length > 0 ? trendEnds(values) : [0, 1];
  knownEnds.set(subjects, { column, ends });
  return ends;
}

/** Whether anything but the groups could change the correlation, or make subjects depend on one another. */
function adjustsGroups(asked: Asked, column: string): boolean {
  const { covariates = [], group, family, adjustGlobal, earlierReading } = asked;
  const others = [...covariates, group, family].filter((name) => typeof name === 'string' && name !== column);
  return !earlierReading && (others.length > 0 || adjustGlobal === true);
}

export function questionOf(asked: Asked): Question {
  const { compareGroups, variesWith, relative, subjects } = asked;
  if (compareGroups) return groupDifference(compareGroups, adjustsGroups(asked, compareGroups.column));
  if (variesWith !== undefined) return trend(variesWith, endsOf(variesWith, subjects));
  return relative ? RELATIVE : CORRELATION;
}

/** The fields that hold the question, and no others. */
export function questionFields({ compareGroups, variesWith, relative }: Asked): Asked {
  return {
    ...(compareGroups && { compareGroups }),
    ...(variesWith !== undefined && { variesWith }),
    ...(relative && { relative }),
  };
}

/** The setting `test` is stored as "sign-flip" wherever the question's own test is meant. */
export function testOf(
  question: { kind: QuestionKind; comparisons?: number },
  { test, permutations, methodVersion }: Pick<Settings, 'test' | 'permutations' | 'methodVersion'>,
): Test | null {
  if (permutations === 0) return null;
  const kind = test === 'permutation' ? test : OWN_TESTS[question.kind];
  return {
    ...TESTS[kind],
    kind,
    draws: permutations,
    comparisons: question.comparisons ?? 1,
    wholeScaleApart: TESTS[kind].usesScales && methodVersion >= 3,
  };
}

export function analysisOf({ design, settings, study, model }: Run): Analysis {
  const question = questionOf(design);
  return { question, test: testOf(question, settings), model, words: { ...question.words, ...placeWordsOf(study) } };
}

export function wordsOf(run: Run): Words {
  return analysisOf(run).words;
}

export function circumstancesOf(design: StudyDesign): Circumstances {
  const { subjects, family, surfaces, covariateImageName, minCoverage } = design;
  return {
    question: questionOf(design).kind,
    onSurface: surfaces !== undefined,
    hasRelatives: family !== undefined && new Set(subjects.map(({ values }) => values[family])).size < subjects.length,
    hasThirdImage: covariateImageName !== undefined,
    allowsGaps: minCoverage !== undefined,
  };
}

/** The fields that hold the question, cleared if it needs a column that is not there. */
export function withOnlyColumns(asked: Asked, has: (column: string) => boolean): Asked {
  return questionOf(asked).columns.every(has) ? {} : NO_QUESTION;
}

// The one place that reads a design and settings to learn what a run asks and how it is tested.
import type { Circumstances, QuestionKind, Test, TestKind } from '../../contract/analysis/analysis';
import type { Model, Settings } from '../../contract/analysis/settings';
import type { RunRecord } from '../../contract/run/run';
import type { StudyDesign } from '../../contract/study/study';
import { CORRELATION, type Correlation } from '../question/correlation';
import { groupDifference, type GroupDifference } from '../question/group-difference';
import { OWN_TESTS, type QuestionWords } from '../question/question';
import { placeWordsOf, type PlaceWords } from './place-words';

export type Question = Correlation | GroupDifference;
export type Words = QuestionWords & PlaceWords;

export interface Analysis {
  question: Question;
  /** Null if the test is skipped. */
  test: Test | null;
  model: Model;
  words: Words;
}

/** The part of a design, or of the window's set-up, that holds the question. */
export type Asked = Pick<StudyDesign, 'compareGroups'>;

export type Run = Pick<RunRecord, 'design' | 'settings' | 'study' | 'model'>;

const ON_SCORES = { usesScales: true, batchSize: 125, pilotBatches: 0 };
export const TESTS: Record<TestKind, Omit<Test, 'kind' | 'draws' | 'wholeScaleApart'>> = {
  'sign-flip': { name: 'sign-flip', draw: 'sign flip', ...ON_SCORES },
  'label-shuffle': { name: 'group-label permutation', draw: 'group-label permutation', ...ON_SCORES },
  permutation: { name: 'permutation', draw: 'permutation', usesScales: false, batchSize: 50, pilotBatches: 6 },
};

export function questionOf({ compareGroups }: Asked): Question {
  return compareGroups ? groupDifference(compareGroups.column, compareGroups.levels) : CORRELATION;
}

/** The setting `test` is stored as "sign-flip" wherever the question's own test is meant. */
export function testOf(
  question: { kind: QuestionKind },
  { test, permutations, methodVersion }: Pick<Settings, 'test' | 'permutations' | 'methodVersion'>,
): Test | null {
  if (permutations === 0) return null;
  const kind = test === 'permutation' ? test : OWN_TESTS[question.kind];
  return { ...TESTS[kind], kind, draws: permutations, wholeScaleApart: TESTS[kind].usesScales && methodVersion >= 3 };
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
  return questionOf(asked).columns.every(has) ? {} : { compareGroups: undefined };
}

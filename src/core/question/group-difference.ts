// Where does the correlation differ between two groups? The effect is the second group's minus the first's.
import { counted, sentences } from '../../contract/common/wording';
import { groupSizesOf, type StudyDesign, type StudySummary } from '../../contract/study/study';
import { columnScore, LINEAR_JACKKNIFE, type QuestionBase, type QuestionMethods, type QuestionWords } from './question';

export interface GroupDifference extends QuestionBase {
  kind: 'group-difference' | 'adjusted-difference';
  column: string;
}

/** A level such as 1, F or yes says nothing without its column. */
const CODE = /^([-+\d.,]+|.|yes|no|true|false)$/i;

function wordsFor([first, second]: string[]): QuestionWords {
  const contrast = `${second} minus ${first}`;
  const subtraction = `Differences in correlation are ${contrast}.`;
  const direction = {
    positive: `higher in ${second} than in ${first}`,
    negative: `lower in ${second} than in ${first}`,
  };
  return {
    asked: `Where does the correlation differ between ${first} and ${second}?`,
    askedBriefly: contrast,
    effect: 'difference in correlation',
    sample: 'difference in r',
    model: 'model difference',
    symbol: 'difference',
    definition: "Difference is that of the groups' sample correlations",
    sampleTitle: 'Difference',
    modelTitle: 'Model difference',
    meanTitle: 'Mean model difference',
    columnTitles: { model: 'Model', mean: 'Model', sign: 'Direction' },
    sampleUnit: `Difference in r, ${contrast}`,
    modelUnit: `${contrast} (model)`,
    direction,
    shortDirection: { positive: `higher in ${second}`, negative: `lower in ${second}` },
    pastDirection: { positive: `was ${direction.positive}`, negative: `was ${direction.negative}` },
    ofSign: direction,
    among: { positive: `in ${second} than in ${first}`, negative: `in ${first} than in ${second}` },
    contrast,
    subtraction,
    scaleMeanings: {
      whole: 'the groups differ in how the images go together as they are, broad patterns included',
      middle: "the groups differ in how the images go together once each person's broad patterns are taken away",
      fine: 'the groups differ in how the fine detail of the images goes together',
    },
    shows: `differs between ${first} and ${second}`,
    everywhere: 'correlate more in one group',
    nothingFound: `No difference between ${first} and ${second} was found.`,
    noEffect: 'the groups are alike',
    change: {
      stronger: `is stronger in ${second} than in ${first}`,
      weaker: `is weaker in ${second} than in ${first}`,
      reversed: `has opposite signs in ${first} and ${second}`,
    },
    comparedTitle: 'Each group',
    comparedWhere: 'in each group',
    reading: `${subtraction} Figures and tables give the plain difference of the groups' correlations. A higher correlation may be a more positive or a less negative one, so read both groups' own.`,
    titleEnd: ` in ${second} versus ${first}`,
  };
}

function methodsFor(
  { kind, groups, comparisons, words }: Omit<GroupDifference, 'methods'>,
  study: StudySummary,
): QuestionMethods {
  const sizes = groupSizesOf(study);
  const [first, second] = groups.map(
    ({ name }, group) => `${name} (${counted(sizes[group], study.pairedFamilies ? 'scan' : 'subject')})`,
  );
  const isAdjusted = kind === 'adjusted-difference';
  return {
    paragraph: sentences(
      `As an addition of the software to the published method, we asked where the correlation differed between ${first} and ${second}.`,
      study.pairedFamilies !== undefined &&
        `${study.pairedFamilies} people or families were in both, and were compared within themselves.`,
      words.subtraction,
      comparisons > 1 &&
        `This was one of ${comparisons} comparisons between groups, and every corrected p was multiplied by ${comparisons} (Bonferroni).`,
      "The model below was fitted to the difference of the groups' Fisher z in place of one correlation's z, so its correlations stand for the hyperbolic tangent of that difference.",
      isAdjusted
        ? "Each group's sample correlation is from a regression of the residuals' squares and products on the group and any covariates, at the covariates' means. The reported difference is that of these two correlations."
        : "Each group's sample correlation is that of its own subjects' residuals, and the reported difference is that of these two correlations.",
    ),
    brief: sentences(
      `We asked where the correlation differed between ${first} and ${second}${study.pairedFamilies ? ', within people or families' : ''}.`,
      comparisons > 1 && `Corrected p-values also allow for ${comparisons} such comparisons (Bonferroni).`,
    ),
    score: columnScore('the group'),
    removed: ['the means of the compared groups'],
    refitted: isAdjusted
      ? LINEAR_JACKKNIFE
      : "the groups' means fitted again without each and any covariates' slopes kept",
    reported: ' in each group, and the difference of those means',
  };
}

export function groupDifference(
  { column, levels, comparisons = 1 }: NonNullable<StudyDesign['compareGroups']>,
  isAdjusted: boolean,
): GroupDifference {
  const names = levels.some((level) => CODE.test(level)) ? levels.map((level) => `${column} ${level}`) : levels;
  const groups = levels.map((level, at) => ({ level, name: names[at] }));
  const question: Omit<GroupDifference, 'methods'> = {
    kind: isAdjusted ? 'adjusted-difference' : 'group-difference',
    column,
    columns: [column],
    groups,
    compared: groups.map((group) => ({ ...group, where: `in ${group.name}` })),
    comparisons,
    flags: [
      ['--compare-groups', column],
      ['--compare-levels', levels.join()],
      ['--comparisons', comparisons > 1 && String(comparisons)],
    ],
    fallsWithGlobalMean: false,
    words: wordsFor(names),
  };
  return { ...question, methods: (study) => methodsFor(question, study) };
}

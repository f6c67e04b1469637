// Where does the correlation differ between two groups? The effect is the second group's minus the first's.
import { counted } from '../../contract/common/wording';
import { groupSizesOf } from '../../contract/study/study';
import type { QuestionBase, QuestionMethods, QuestionWords } from './question';

export interface GroupDifference extends QuestionBase {
  kind: 'group-difference';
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
    against: ' in one group against none in the other',
    reading: `${subtraction} Figures and tables give the plain difference of the groups' correlations. A higher correlation may be a more positive or a less negative one, so read both groups' own.`,
    titleEnd: `: ${second} against ${first}`,
  };
}

function methodsFor(names: string[], sizes: number[], { subtraction }: QuestionWords): QuestionMethods {
  const [first, second] = names.map((name, group) => `${name} (${counted(sizes[group], 'subject')})`);
  return {
    paragraph: `As an addition of the software to the published method, we asked where the correlation differed between ${first} and ${second}. ${subtraction} The model below was fitted to the difference of the groups' Fisher z in place of one correlation's z, so its correlations stand for the hyperbolic tangent of that difference. Each group's sample correlation is that of its own subjects' residuals, and the reported difference is that of these two correlations.`,
    removed: ['the means of the compared groups'],
    refitted: "the groups' means fitted again without each and any covariates' slopes kept",
    reported: ' in each group, and the difference of those means',
  };
}

export function groupDifference(column: string, levels: [string, string]): GroupDifference {
  const names = levels.some((level) => CODE.test(level)) ? levels.map((level) => `${column} ${level}`) : levels;
  const words = wordsFor(names);
  return {
    kind: 'group-difference',
    column,
    columns: [column],
    groups: levels.map((level, at) => ({ level, name: names[at] })),
    flags: [
      ['--compare-groups', column],
      ['--compare-levels', levels.join()],
    ],
    fallsWithGlobalMean: false,
    words,
    methods: (study) => methodsFor(names, groupSizesOf(study), words),
  };
}

// Where does the correlation change with a numeric column? The effect is r at a high value minus r at a low one.
import { describeNumber } from '../../contract/common/wording';
import { quantile, type Numbers } from '../numeric/arrays';
import { columnScore, LINEAR_JACKKNIFE, type QuestionBase, type QuestionWords } from './question';

export interface Trend extends QuestionBase {
  kind: 'trend';
  column: string;
}

/** About one SD to either side of the mean of a normal column, and within the range of any other. */
const END_SHARES = [0.15, 0.85];

/** A low and a high value, rounded to a tenth of their distance or finer. */
export function trendEnds(values: Numbers): [number, number] {
  const inner = END_SHARES.map((share) => quantile(values, share));
  const [low, high] = inner[0] < inner[1] ? inner : [0, 1].map((share) => quantile(values, share));
  const step = 10 ** Math.floor(Math.log10((high - low) / 10 || 1));
  const rounded = (value: number): number => Number((Math.round(value / step) * step).toPrecision(12));
  return [rounded(low), rounded(high)];
}

function wordsFor(column: string, [low, high]: string[]): QuestionWords {
  const subtraction = `A change in r is r at ${high} minus r at ${low}.`;
  const direction = { positive: `rising with ${column}`, negative: `falling with ${column}` };
  return {
    asked: `Where does the correlation change with ${column}?`,
    askedBriefly: `change with ${column}`,
    effect: `change in correlation with ${column}`,
    sample: 'change in r',
    model: 'model change',
    symbol: 'change',
    definition: `Change is the sample correlation at ${high} minus that at ${low}`,
    sampleTitle: 'Change',
    modelTitle: 'Model change',
    meanTitle: 'Mean model change',
    columnTitles: { model: 'Model', mean: 'Model', sign: 'Direction' },
    sampleUnit: `Change in r, ${low} to ${high}`,
    modelUnit: `Model change, ${low} to ${high}`,
    direction,
    shortDirection: { positive: 'rises', negative: 'falls' },
    pastDirection: { positive: `rose with ${column}`, negative: `fell with ${column}` },
    ofSign: { positive: `that rise with ${column}`, negative: `that fall with ${column}` },
    among: { positive: `at higher values of ${column}`, negative: `at lower values of ${column}` },
    contrast: `${high} minus ${low}`,
    subtraction,
    scaleMeanings: {
      whole: `how the images go together as they are, broad patterns included, changes with ${column}`,
      middle: `how the images go together, once each person's broad patterns are taken away, changes with ${column}`,
      fine: `how the fine detail of the images goes together changes with ${column}`,
    },
    shows: `changes with ${column}`,
    everywhere: `change with ${column}`,
    nothingFound: `No change with ${column} was found.`,
    noEffect: `the correlation is the same at every value of ${column}`,
    change: {
      stronger: `strengthens with ${column}`,
      weaker: `weakens with ${column}`,
      reversed: `changes its sign with ${column}`,
    },
    comparedTitle: 'Low and high',
    comparedWhere: `at ${low} and at ${high}`,
    reading: `${subtraction} A rise may be a stronger positive correlation or a weaker negative one, so read r at both values. The test looks for a steady change, and can miss one that rises and falls again.`,
    titleEnd: ` as a function of ${column}`,
  };
}

export function trend(column: string, ends: number[]): Trend {
  const levels = ends.map((end) => describeNumber(end).replace('-', '−'));
  const names = levels.map((level) => `${column} ${level}`);
  const words = wordsFor(column, names);
  return {
    kind: 'trend',
    column,
    columns: [column],
    groups: [],
    compared: names.map((name, at) => ({ level: String(ends[at]), name, where: `at ${name}` })),
    comparisons: 1,
    flags: [['--varies-with', column]],
    fallsWithGlobalMean: false,
    words,
    methods: () => ({
      paragraph: `As an addition of the software to the published method, we asked where the correlation changed with ${column}. The sample correlation at a value of ${column} is from a linear regression of the residuals' squares and products on ${column} and any covariates, at the covariates' means. We give it at ${levels[0]} and ${levels[1]}, near the ends of the central 70% of the subjects. ${words.subtraction} The model below was fitted to that change on Fisher's scale, so its correlations stand for the hyperbolic tangent of the change.`,
      brief: `We asked where the correlation changed with ${column}, and give that change from ${levels[0]} to ${levels[1]}.`,
      score: columnScore(column),
      removed: [column],
      refitted: LINEAR_JACKKNIFE,
      reported: ` ${words.comparedWhere}, and the change between those means`,
    }),
  };
}

// Where do the modalities correlate more, or less, than in the whole mask?
import { INFLUENCE_SCORE, type QuestionBase } from './question';

export interface Relative extends QuestionBase {
  kind: 'relative';
}

const DIRECTION = { positive: "above the mask's level", negative: "below the mask's level" };
const SUBTRACTION = "Relative r is a place's correlation minus the mean of all correlations in the mask.";

export const RELATIVE: Relative = {
  kind: 'relative',
  columns: [],
  groups: [],
  compared: [
    { level: 'whole mask', name: 'the whole mask', where: 'in the whole mask', isUniform: true },
    { level: 'here', name: 'sample r', where: 'here' },
  ],
  comparisons: 1,
  flags: [['--relative', true]],
  fallsWithGlobalMean: false,
  words: {
    asked: 'Where do they correlate more, or less, than in the rest of the brain?',
    askedBriefly: 'relative to the mask',
    effect: "departure from the mask's level",
    sample: 'relative r',
    model: 'model departure',
    symbol: 'relative r',
    definition: 'Relative r is the sample correlation minus its mean over the whole mask',
    sampleTitle: 'Relative r',
    modelTitle: 'Model departure',
    meanTitle: 'Mean model departure',
    columnTitles: { model: 'Model', mean: 'Model', sign: 'Direction' },
    sampleUnit: "r minus the mask's mean r",
    modelUnit: "Departure from the mask's level (model)",
    direction: DIRECTION,
    shortDirection: { positive: 'above', negative: 'below' },
    pastDirection: { positive: "lay above the mask's mean", negative: "lay below the mask's mean" },
    ofSign: DIRECTION,
    among: { positive: '', negative: '' },
    contrast: "r minus the mask's level",
    subtraction: SUBTRACTION,
    scaleMeanings: {
      whole: 'the images, as they are, go together more or less closely than elsewhere',
      middle:
        "the images go together more or less closely than elsewhere once each person's broad patterns are taken away",
      fine: 'the fine detail of the images goes together more or less closely than elsewhere',
    },
    shows: "departs from the mask's level",
    everywhere: 'stand out',
    nothingFound: 'No place was found to correlate more or less than the whole mask.',
    noEffect: 'the correlation is the same everywhere',
    change: {
      stronger: 'is stronger than in the whole mask',
      weaker: 'is weaker than in the whole mask',
      reversed: 'has the opposite sign to that of the whole mask',
    },
    comparedTitle: 'Against the mask',
    comparedWhere: 'there and in the whole mask',
    reading: `${SUBTRACTION} A place below that level may still correlate strongly, so read its own r too. Noisier parts of the images correlate less, so a low place need not differ in its biology.`,
    titleEnd: ', relative to the whole mask',
  },
  methods: () => ({
    paragraph: `As an addition of the software to the published method, we asked where the correlation lay above or below its level in the whole mask. ${SUBTRACTION} The model below was fitted to the difference on Fisher's scale, so its correlations stand for the hyperbolic tangent of that difference.`,
    brief: 'We asked where the correlation lay above or below its mean over the whole mask (relative r).',
    score: `${INFLUENCE_SCORE}, with r the mean correlation over the mask, less that map's own mean`,
    removed: [],
    refitted: 'the covariates fitted again without each',
    reported: ', and how far it lies from that of the whole mask',
  }),
};

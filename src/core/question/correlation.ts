// Where do the two modalities correlate?
import { SCALES } from '../../contract/analysis/scales';
import type { QuestionBase } from './question';

export interface Correlation extends QuestionBase {
  kind: 'correlation';
}

const SIGNS = { positive: 'positive', negative: 'negative' };

export const CORRELATION: Correlation = {
  kind: 'correlation',
  columns: [],
  groups: [],
  compared: [],
  comparisons: 1,
  flags: [],
  fallsWithGlobalMean: true,
  words: {
    asked: 'Where do they correlate?',
    askedBriefly: 'correlation',
    effect: 'correlation',
    sample: 'sample r',
    model: 'model correlation',
    symbol: 'r',
    definition: "Sample r is Pearson's correlation across subjects",
    sampleTitle: 'Sample r',
    modelTitle: 'Model r',
    meanTitle: 'Mean model r',
    columnTitles: { model: 'Model r', mean: 'Mean r', sign: 'Sign' },
    sampleUnit: 'Sample r',
    modelUnit: 'Model r',
    direction: SIGNS,
    shortDirection: SIGNS,
    pastDirection: { positive: 'was positive', negative: 'was negative' },
    ofSign: { positive: 'of positive correlation', negative: 'of negative correlation' },
    among: { positive: '', negative: '' },
    contrast: '',
    subtraction: '',
    scaleMeanings: { whole: SCALES.whole.meaning, middle: SCALES.middle.meaning, fine: SCALES.fine.meaning },
    shows: 'shows',
    everywhere: 'correlate',
    nothingFound: 'No cluster of correlation was found.',
    noEffect: 'the modalities are unrelated',
    change: { stronger: '', weaker: '', reversed: '' },
    comparedTitle: '',
    comparedWhere: '',
    reading: 'Figures and tables give sample r, the plain correlation across subjects.',
    titleEnd: '',
  },
  methods: ({ covariateImage }) => ({
    paragraph: null,
    brief: null,
    score: 'the products of their two images',
    removed: [],
    refitted: `the covariates fitted again without each${covariateImage ? ' (but not the third image)' : ''}`,
    reported: '',
  }),
};

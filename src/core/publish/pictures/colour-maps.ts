// The colour maps that an export can have. Within one, strong is dark in every figure, or bright in every figure.
import type { ColourMapName } from '../../../contract/tools/export';
import { DIVERGING, RAMPS, SIGN_INKS, type Colour } from './colours';

/** From weak to strong. */
export type Ramps = Record<'positive' | 'negative', Colour[]>;

export interface ColourMap {
  label: string;
  isStrongDark: boolean;
  /** For clusters, whose weakest colour stands clear of the anatomy and the page. */
  clusters: Ramps;
  /** For a map in which every place has a value. Its ramps meet at zero. */
  whole: Ramps;
  /** For dots and lines on a white page. */
  inks: typeof SIGN_INKS;
}

const NEAR_BLACK: Colour = [35, 35, 35];
const NEAR_WHITE: Colour = [245, 245, 245];
const PURPLE_GREEN: Ramps = {
  positive: [
    [235, 190, 235],
    [175, 90, 190],
    [90, 10, 110],
  ],
  negative: [
    [195, 235, 160],
    [80, 170, 80],
    [0, 85, 40],
  ],
};

function fromZero(zero: Colour, { positive, negative }: Ramps): Ramps {
  return { positive: [zero, ...positive], negative: [zero, ...negative] };
}

export const COLOUR_MAPS: Record<ColourMapName, ColourMap> = {
  'red-blue': {
    label: 'Red and blue, strong is dark',
    isStrongDark: true,
    clusters: {
      positive: [
        [255, 216, 110],
        [243, 120, 35],
        [160, 15, 10],
      ],
      negative: [
        [160, 225, 255],
        [55, 145, 230],
        [10, 40, 150],
      ],
    },
    whole: DIVERGING,
    inks: SIGN_INKS,
  },
  'hot-cold': {
    label: 'Hot and cold, strong is bright',
    isStrongDark: false,
    clusters: { positive: RAMPS.positive, negative: RAMPS.negative },
    whole: fromZero(NEAR_BLACK, RAMPS),
    inks: SIGN_INKS,
  },
  'purple-green': {
    label: 'Purple and green, strong is dark',
    isStrongDark: true,
    clusters: PURPLE_GREEN,
    whole: fromZero(NEAR_WHITE, PURPLE_GREEN),
    inks: { ...SIGN_INKS, positive: '#8a2fa0', negative: '#1b7837' },
  },
};

// The methods that TCGP is set beside, and the stored form of a comparison.
import { z } from 'zod';
import { capitalised, sentences } from '../common/wording';
import type { Mask, VolumeMask } from '../study/space';

export const COMPARISON_FORMAT_VERSION = 1;

export const PAPER_COMPARATOR_NAMES = ['voxelwise', 'regionwise', 'integrated-95', 'integrated-90'] as const;
export const COMPARATOR_NAMES = [...PAPER_COMPARATOR_NAMES, 'cluster-mass'] as const;
export type Comparator = (typeof COMPARATOR_NAMES)[number];

export const CLUSTER_MASS_PERMUTATIONS = 999;

/** The integrated method's patches before its test, which simulations can score too. */
export const SCREEN_NAMES = ['screen-95', 'screen-90'] as const;
export type Screen = (typeof SCREEN_NAMES)[number];

export const COMPARED_NAMES = ['tcgp-confirmed', 'tcgp-selected', ...COMPARATOR_NAMES] as const;
export type Compared = (typeof COMPARED_NAMES)[number];

function integratedControl(percent: number): string {
  return `None overall. It keeps the strongest ${percent}% of voxels of each sign, then tests each patch on the same data that chose it. It reports patches even in pure noise, can reject strong ones, and never marks more than ${percent}% of the voxels per sign.`;
}

/** `control` says what each method promises about its errors. */
export type MethodTexts = Record<Compared, { label: string; control: string }>;

interface MethodWords {
  place: string;
  places: string;
  effect: string;
  /** What the question's usual test assumes at each place, and what its cluster-mass test does. */
  assumes?: string;
  permutes?: string;
}

export function methodTexts({ place, places, effect, assumes, permutes }: MethodWords): MethodTexts {
  const isPlain = assumes === undefined;
  return {
    'tcgp-confirmed': {
      label: 'TCGP, confirmed',
      control: sentences(
        `If there is no ${effect} anywhere, the chance of any confirmed cluster is about 5%${isPlain ? ' under sign flips' : ''}.`,
        isPlain && 'A run confirmed by permutation assumes what the cluster-mass test does.',
        `Confirmation vouches for a cluster holding signal, not for each of its ${places}.`,
      ),
    },
    'tcgp-selected': {
      label: 'TCGP, selected',
      control: `No guaranteed error rate. The model finds each of these ${places} more likely ${isPlain ? 'correlated' : `to hold a ${effect}`} than not, but smooth noise alone gives some.`,
    },
    voxelwise: {
      label: `${capitalised(place)}-wise`,
      control: `On average at most 5% of the reported ${places} are false, over both signs together. It judges each ${place} alone, so it misses weak regions, and ${assumes ?? 'its t test assumes roughly normal values'}.`,
    },
    regionwise: {
      label: 'Region-wise',
      control: `On average at most 5% of the reported regions are false. It tests a region's mean and marks all of its ${places}, most of which may have no ${effect}. Opposite signs in one region cancel.`,
    },
    'integrated-95': { label: 'Integrated (0.95)', control: integratedControl(5) },
    'integrated-90': { label: 'Integrated (0.90)', control: integratedControl(10) },
    'cluster-mass': {
      label: 'Cluster mass',
      control:
        permutes ??
        'The usual permutation test of the plain correlation. If the modalities are independent, the chance of any cluster is at most 5%. It can be far higher where the same people are noisy in both, and the test is not valid with families or repeated scans.',
    },
  };
}

/** For a plain correlation in a volume, which is what simulations score. */
export const COMPARED = methodTexts({ place: 'voxel', places: 'voxels', effect: 'correlation' });

/** A comparison's texts, in the words of its run's question and space. */
export interface ComparisonWords {
  places: string;
  /** Each sign in a table's cell, and in a legend. */
  signs: Record<'positive' | 'negative', string>;
  legend: Record<'positive' | 'negative', string>;
  usualMethod: string;
  methods: MethodTexts;
}

export const comparisonSchema = z.object({
  formatVersion: z.literal(COMPARISON_FORMAT_VERSION),
  /** When the run finished, which tells a comparison from one of an earlier run in the same folder. */
  runFinished: z.string(),
  /** Of the t tests: subjects, less covariate columns, less 2. */
  degreesOfFreedom: z.int(),
  /** Null where tiles stood in for regions, or a surface had none. */
  atlas: z.string().nullable(),
  regionCount: z.int(),
  /** The first is the TCGP map that the others are measured against. */
  methods: z.array(
    z.object({
      method: z.enum(COMPARED_NAMES),
      positive: z.int(),
      negative: z.int(),
      /** Voxels with the same sign in the first method's map. */
      shared: z.int(),
      /** Null if both maps are empty. */
      dice: z.number().nullable(),
    }),
  ),
  /** The run's clusters, and the share of each that a comparator marks with the same sign. */
  clusters: z.array(
    z.object({
      cluster: z.int(),
      sign: z.enum(['positive', 'negative']),
      region: z.string(),
      /** In words. The first release stored none. */
      name: z.string().optional(),
      voxels: z.int(),
      confirmed: z.boolean(),
      /** In mm: its voxel nearest to its centre, where slices show it well. */
      middle: z.tuple([z.number(), z.number(), z.number()]),
      /** The first release had no cluster-mass test. */
      shares: z.partialRecord(z.enum(COMPARATOR_NAMES), z.number()),
    }),
  ),
});
export type Comparison = z.infer<typeof comparisonSchema>;

export interface MethodPanel {
  label: string;
  /** Each is a key of the legend that goes with them, or 0. */
  values: Int8Array;
}

/** Methods' maps of one mask, to be shown side by side. */
export interface MethodMaps<Of extends Mask = VolumeMask> {
  mask: Of;
  isMni: boolean;
  panels: MethodPanel[];
}

export interface ComparisonView {
  comparison: Comparison;
  maps: MethodMaps<Mask>;
  words: ComparisonWords;
}

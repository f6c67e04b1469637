import { capitalised } from '../../contract/common/wording';
import { CONFIRMING_LOG_P, type ResultMaps } from '../../contract/run/maps';
import type { Question } from '../../core/analysis/resolve';
import { correlationWithin, type Cluster } from '../../core/findings/clusters';
import { colourAt, dataRange, RAMPS, type Colour } from '../../core/publish/pictures/colours';
import { groupPanels } from '../../core/publish/pictures/group-panels';

const MAP_NAMES = {
  confirmed: 'Confirmed clusters',
  selected: 'All selected clusters',
  sample: 'Sample r everywhere',
  p: 'Corrected p',
  correlation: 'Model correlation',
  pip: 'Inclusion probability (PIP)',
  sd: 'SD within the model',
} as const;
const GROUP_NAMES = ['first', 'second'] as const;
export type MapName = keyof typeof MAP_NAMES | 'subjects' | (typeof GROUP_NAMES)[number];

export function mapTitles({ compared, words }: Question, maps: ResultMaps): Partial<Record<MapName, string>> {
  return {
    ...MAP_NAMES,
    sample: `${words.sampleTitle} everywhere`,
    correlation: capitalised(words.model),
    ...Object.fromEntries(
      compared.flatMap(({ where, isUniform }, at) => (isUniform ? [] : [[GROUP_NAMES[at], `Sample r ${where}`]])),
    ),
    ...(maps.subject_count && { subjects: 'Number of subjects' }),
  };
}

/** The magnitudes that the colours span. Those beyond it take the colour of the nearer end. */
export interface ColourRange {
  lowest: number;
  highest: number;
}

export interface Overlay extends ColourRange {
  values: Float32Array;
  unit: string;
  signed: boolean;
  /** Its sign is a direction, and its size is not itself negative. */
  probability?: boolean;
  /** Magnitudes up to this are not drawn. */
  hidden: number;
  /** How the map may be misread. */
  caveat?: string;
}

/** Shades per sign. With 0 for "nothing", both signs fit a byte. */
const SHADES = 127;

function spanning(values: Float32Array, unit: string, hidden = 0): Overlay {
  const drawn = values.map((value) => (Math.abs(value) > hidden ? value : 0));
  return { values, unit, signed: true, hidden, ...dataRange(drawn) };
}

export function overlayOf(name: MapName, maps: ResultMaps, clusters: Cluster[], question: Question): Overlay {
  const { sampleUnit, modelUnit, model } = question.words;
  switch (name) {
    case 'confirmed': {
      const confirmed = clusters.filter((cluster) => cluster.confirmed);
      return spanning(correlationWithin(maps, confirmed), sampleUnit);
    }
    case 'selected':
      return spanning(correlationWithin(maps, clusters), sampleUnit);
    case 'p': {
      const caveat =
        'The areas that the test confirms: 1.3 is p = 0.05, and 3 is p = 0.001. The test blurs their edges.';
      const overlay = spanning(maps.signed_log_p, '−log₁₀ p', CONFIRMING_LOG_P);
      return { ...overlay, lowest: 1.3, highest: Math.max(3, overlay.highest), probability: true, caveat };
    }
    case 'correlation':
      return spanning(maps.correlation_mean, modelUnit, 0.02);
    case 'first':
    case 'second':
    case 'sample': {
      const shown = groupPanels(maps, question);
      if (!shown) return spanning(maps.sample_correlation, sampleUnit);
      const { label, values } = shown.panels.find((panel) => panel.name === name) ?? shown.panels[0];
      return { ...spanning(values, name === 'sample' ? sampleUnit : `r, ${label}`), ...shown.range };
    }
    case 'pip': {
      const values = maps.pip_positive.map((pip, voxel) =>
        pip >= maps.pip_negative[voxel] ? pip : -maps.pip_negative[voxel],
      );
      return { ...spanning(values, 'Probability', 0.05), probability: true, highest: 1 };
    }
    case 'subjects': {
      const values = maps.subject_count ?? new Float32Array(maps.scale.length);
      const [lowest, most] = [Math.min, Math.max].map((pick) => values.reduce((one, other) => pick(one, other)));
      return {
        values,
        unit: 'Subjects with data',
        signed: false,
        hidden: 0,
        lowest,
        highest: Math.max(most, lowest + 1),
      };
    }
    case 'sd': {
      const caveat =
        'This shows where the model is undecided. It is not the uncertainty of a finding, which is larger.';
      return {
        ...spanning(maps.correlation_sd, `SD of ${model}`, 0.01),
        signed: false,
        caveat,
      };
    }
  }
}

/** A palette index per mask voxel, and the palette. */
export function shade({ values, signed, hidden, lowest, highest }: Overlay): { shades: Uint8Array; palette: Colour[] } {
  const shades = new Uint8Array(values.length);
  values.forEach((value, voxel) => {
    if (Math.abs(value) <= hidden) return;
    const position = Math.min(1, Math.max(0, (Math.abs(value) - lowest) / (highest - lowest)));
    shades[voxel] = (value > 0 ? 1 : 1 + SHADES) + Math.round(position * (SHADES - 1));
  });
  const ramp = (colours: Colour[]): Colour[] =>
    Array.from({ length: SHADES }, (_, index) => colourAt(colours, index / (SHADES - 1)));
  return { shades, palette: [[0, 0, 0], ...ramp(signed ? RAMPS.positive : RAMPS.neutral), ...ramp(RAMPS.negative)] };
}

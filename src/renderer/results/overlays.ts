import { correlationWithin, type Cluster } from '../../core/findings/clusters';
import type { ResultMaps } from '../../core/inference/result-maps';
import { colourAt, RAMPS, type Colour } from '../../core/publish/colours';
import { roundedUp } from '../../core/publish/figures/scales';

export const MAP_NAMES = {
  confirmed: 'Confirmed clusters',
  selected: 'All selected clusters',
  correlation: 'Model correlation',
  sample: 'Sample correlation',
  pip: 'Inclusion probability',
  sd: 'Uncertainty (SD)',
} as const;
export type MapName = keyof typeof MAP_NAMES;

/** Values nearer zero than `lowest` are not drawn. */
export interface Overlay {
  values: Float32Array;
  unit: string;
  signed: boolean;
  probability?: boolean;
  lowest: number;
  highest: number;
}

/** Shades per sign. With 0 for "nothing", both signs fit a byte. */
const SHADES = 127;

export function overlayOf(name: MapName, maps: ResultMaps, clusters: Cluster[]): Overlay {
  const model = { unit: 'Model r', signed: true, lowest: 0, highest: roundedUp(maps.correlation_mean) };
  switch (name) {
    case 'confirmed':
      return {
        ...model,
        values: correlationWithin(
          maps,
          clusters.filter(({ confirmed }) => confirmed),
        ),
      };
    case 'selected':
      return { ...model, values: correlationWithin(maps, clusters) };
    case 'correlation':
      return { ...model, lowest: 0.02, values: maps.correlation_mean };
    case 'sample':
      return {
        unit: 'Sample r',
        signed: true,
        lowest: 0,
        highest: roundedUp(maps.sample_correlation),
        values: maps.sample_correlation,
      };
    case 'pip': {
      const values = maps.pip_positive.map((pip, voxel) =>
        pip >= maps.pip_negative[voxel] ? pip : -maps.pip_negative[voxel],
      );
      return { unit: 'Probability', probability: true, signed: true, lowest: 0.05, highest: 1, values };
    }
    case 'sd':
      return {
        unit: 'SD of model r',
        signed: false,
        lowest: 0.01,
        highest: roundedUp(maps.correlation_sd),
        values: maps.correlation_sd,
      };
  }
}

/** A palette index per mask voxel, and the palette. */
export function shade({ values, signed, lowest, highest }: Overlay): { shades: Uint8Array; palette: Colour[] } {
  const shades = new Uint8Array(values.length);
  values.forEach((value, voxel) => {
    const position = (Math.abs(value) - lowest) / (highest - lowest);
    if (position > 0) shades[voxel] = (value > 0 ? 1 : 1 + SHADES) + Math.round(Math.min(1, position) * (SHADES - 1));
  });
  const ramp = (colours: Colour[]): Colour[] =>
    Array.from({ length: SHADES }, (_, index) => colourAt(colours, index / (SHADES - 1)));
  return { shades, palette: [[0, 0, 0], ...ramp(signed ? RAMPS.positive : RAMPS.neutral), ...ramp(RAMPS.negative)] };
}

import type { Triple, VolumeMask, Volume } from '../../contract/study/space';
import { indicesWhere } from '../numeric/arrays';
import { withHeap } from '../numeric/heap';
import { Purpose, Random } from '../numeric/random';
import { worldOf } from '../space/volume/grid';
import { gaussianSmoother } from '../space/volume/smoothing';

export const DEMO_SUBJECTS = 40;
export const DEMO_MODALITIES: [string, string] = ['Resting fALFF', 'Task contrast'];

/** The spheres in which the demo's modalities correlate. */
export const DEMO_REGIONS: { region: string; centre: Triple; radius: number; correlation: number }[] = [
  { region: 'Precentral_L', centre: [-39, -6, 51], radius: 13, correlation: 0.7 },
  { region: 'Angular_R', centre: [46, -60, 39], radius: 12, correlation: 0.7 },
  { region: 'Temporal_Mid_L', centre: [-56, -34, -2], radius: 12, correlation: 0.65 },
  { region: 'Frontal_Mid_R', centre: [38, 34, 34], radius: 12, correlation: -0.7 },
  { region: 'Lingual_R', centre: [16, -68, -4], radius: 12, correlation: -0.75 },
];

const LAST_CEREBRAL_LABEL = 90;
const NOISE_FWHM = 3;

export interface DemoSubject {
  id: string;
  age: number;
  sex: string;
  /** One map per modality. */
  maps: Float32Array[];
}

/** The cerebrum of the AAL atlas, whose labels are given in canonical order. */
export function demoMask({ grid, values }: Volume): VolumeMask {
  return {
    grid,
    voxels: indicesWhere(values.length, (voxel) => values[voxel] > 0 && values[voxel] <= LAST_CEREBRAL_LABEL),
  };
}

export function demoTruth(mask: VolumeMask): Float32Array {
  return Float32Array.from(mask.voxels, (voxel) => {
    const [x, y, z] = worldOf(mask.grid, voxel);
    return (
      DEMO_REGIONS.find(({ centre, radius }) => Math.hypot(x - centre[0], y - centre[1], z - centre[2]) <= radius)
        ?.correlation ?? 0
    );
  });
}

export function demoSubject(mask: VolumeMask, truth: Float32Array, seed: number, index: number): DemoSubject {
  return withHeap(() => mixedSubject(truth, seed, index, gaussianSmoother(mask, [NOISE_FWHM, NOISE_FWHM, NOISE_FWHM])));
}

/** Smooth noise with the true correlation between modalities, and an effect of age on both. */
export function mixedSubject(
  truth: Float32Array,
  seed: number,
  index: number,
  smooth: (noise: Float32Array) => void,
): DemoSubject {
  const random = new Random(seed, Purpose.simulation, index);
  const age = 20 + random.index(46);
  const [shared, own] = [0, 1].map(() => {
    const noise = truth.map(() => 10 * random.normal());
    smooth(noise);
    return noise;
  });
  const ageing = (42 - age) / 60;
  const second = truth.map(
    (correlation, voxel) => correlation * shared[voxel] + Math.sqrt(1 - correlation ** 2) * own[voxel],
  );
  return {
    id: `sub-${String(index + 1).padStart(2, '0')}`,
    age,
    sex: index % 2 === 0 ? 'F' : 'M',
    maps: [shared, second].map((noise) => noise.map((value) => 10 + ageing + value)),
  };
}

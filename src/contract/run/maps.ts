/** What a fit says of each voxel, by the name of its file. */
export const POSTERIOR_MAPS = [
  'pip_positive',
  'pip_negative',
  'correlation_mean',
  'correlation_sd',
  'sample_correlation',
] as const;
export type PosteriorMaps = Record<(typeof POSTERIOR_MAPS)[number], Float32Array>;

/** What the confirming test says. `scale` is that of the voxel's p, from 1; 0 without one, or under permutation. */
export const TEST_MAPS = ['signed_log_p', 'scale'] as const;
/** The same p, of the sets at the whole scale alone. Sign flips give it, from method version 3 on. */
export const WHOLE_SCALE_MAP = 'signed_log_p_whole';
export type TestMaps = Record<(typeof TEST_MAPS)[number], Float32Array> & { [WHOLE_SCALE_MAP]?: Float32Array };

/** One modality's mean over the subjects, which figures are drawn on outside MNI space. */
export const MEAN_IMAGE = 'mean_image';

/** How many subjects have data at each place. A run has it only if some lack a place that was analysed. */
export const SUBJECT_COUNT_MAP = 'subject_count';

/** All that clusters are found from. */
export const RESULT_MAPS = [...POSTERIOR_MAPS, ...TEST_MAPS] as const;
export type ResultMaps = PosteriorMaps &
  TestMaps &
  Partial<GroupMaps & Record<typeof MEAN_IMAGE | typeof SUBJECT_COUNT_MAP, Float32Array>>;

/** The two correlations that a question compares, such as two groups'. `sample_correlation` is then the second minus the first. */
export const GROUP_MAPS = ['sample_correlation_first', 'sample_correlation_second'] as const;
export type GroupMaps = Record<(typeof GROUP_MAPS)[number], Float32Array>;

export const CONFIRMATION_LEVEL = 0.05;

/** The least magnitude of `signed_log_p` that confirms. It leaves room for the map's single-precision rounding. */
export const CONFIRMING_LOG_P = -Math.log10(CONFIRMATION_LEVEL) - 1e-6;

/** −1 or 1 within the sets that the test confirms, and 0 elsewhere. */
export function confirmedSigns(signedLogP: Float32Array): Int8Array {
  return Int8Array.from(signedLogP, (value) => (Math.abs(value) >= CONFIRMING_LOG_P ? Math.sign(value) : 0));
}

export function emptyMaps<Name extends string>(names: readonly Name[], voxelCount: number): Record<Name, Float32Array> {
  return Object.fromEntries(names.map((name) => [name, new Float32Array(voxelCount)])) as Record<Name, Float32Array>;
}

/** −1, 0 or 1 per voxel. The threshold is at least 0.5, so no voxel can have both signs. */
export function selectVoxels(
  maps: Pick<PosteriorMaps, 'pip_positive' | 'pip_negative'>,
  pipThreshold: number,
): Int8Array {
  // Rounded as the maps are, so that a probability equal to the threshold never exceeds it.
  const level = Math.fround(pipThreshold);
  const signs = new Int8Array(maps.pip_positive.length);
  for (let voxel = 0; voxel < signs.length; voxel++) {
    signs[voxel] = maps.pip_positive[voxel] > level ? 1 : maps.pip_negative[voxel] > level ? -1 : 0;
  }
  return signs;
}

/** The compared correlations, in order. There are none for a plain correlation. */
export function groupMapsIn(maps: Partial<GroupMaps>): Float32Array[] {
  return GROUP_MAPS.map((name) => maps[name]).filter((map) => map !== undefined);
}

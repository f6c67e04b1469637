// The subjects' mean image, which stands in for a template outside MNI space.
import { sharedFloats } from '../numeric/arrays';

export interface MeanImage {
  modality: number;
  /** At the mask's places. */
  values: Float32Array;
}

/** The mean of signed maps, such as contrasts, shows no anatomy. */
const LEAST_POSITIVE_SHARE = 0.9;

/** The first modality whose mean is positive almost everywhere, if either is. */
export function anatomicalMean(means: Float32Array[]): MeanImage | undefined {
  const modality = means.findIndex(
    (values) => values.filter((value) => value > 0).length >= LEAST_POSITIVE_SHARE * values.length,
  );
  if (modality < 0) return undefined;
  const values = sharedFloats(means[modality].length);
  values.set(means[modality]);
  return { modality, values };
}

import type { VolumeMask } from '../../contract/study/space';
import { buildBasis, defaultBasisSize } from '../model/basis';
import type { MaternKernel } from '../model/matern';
import { Purpose, Random } from '../numeric/random';
import { blockMask, splitIntoBlocks } from '../space/parts';
import { gather } from '../space/values';

const STREAMS = { spheres: 1, patterns: 2, noiseVariance: 3, subject: 4, analysis: 5, column: 6 };
/** Small regions get at least this many functions, or one per voxel. */
const LEAST_FUNCTIONS = 40;

/** Streams are named by what they draw, so that neither threads nor the choice of methods can matter. */
export function streamFor(seed: number, use: keyof typeof STREAMS, replicate = 0, subject = 0): Random {
  return new Random(seed, Purpose.simulation, STREAMS[use], replicate, subject);
}

/** Voxels in which each subject has one random pattern: these functions, with standard normal weights. */
export interface Patch {
  members: Int32Array;
  /** Functions × members, row-major. */
  functions: Float32Array;
}

/** What studies are drawn from. Both modalities hold a patch's pattern, the second with the voxel's sign. */
export interface Truth {
  mask: VolumeMask;
  isMni: boolean;
  signs: Int8Array;
  /** Each of one sign, as places in the mask. */
  regions: Int32Array[];
  patches: Patch[];
  /** Per modality and voxel, before the noise factor. */
  noiseVariance: Float32Array[];
}

function patternVariances({ members, functions }: Patch): Float64Array {
  const variances = new Float64Array(members.length);
  functions.forEach((value, at) => (variances[at % members.length] += value * value));
  return variances;
}

/** The correlation of the modalities at each voxel. */
export function trueCorrelations({ signs, patches, noiseVariance }: Truth, noiseFactor: number): Float32Array {
  const correlations = new Float32Array(signs.length);
  for (const patch of patches) {
    patternVariances(patch).forEach((shared, at) => {
      const voxel = patch.members[at];
      const [first, second] = noiseVariance.map((variances) => shared + noiseFactor * variances[voxel]);
      correlations[voxel] = (signs[voxel] * shared) / Math.sqrt(first * second);
    });
  }
  return correlations;
}

/**
 * Images of variance 1 with these correlations: a shared Matérn pattern of variance |ρ|, independent from one
 * region to the next, and noise of variance 1 − |ρ|.
 */
export function truthWith(
  correlations: Float32Array,
  { mask, isMni, regions }: Pick<Truth, 'mask' | 'isMni' | 'regions'>,
  kernel: MaternKernel,
  seed: number,
): Truth {
  const random = streamFor(seed, 'patterns');
  const signs = Int8Array.from(correlations, Math.sign);
  const parts = regions.flatMap((region) => {
    const rising = region.slice().sort();
    return splitIntoBlocks(blockMask(mask, rising)).map((part) => gather(rising, part));
  });
  const patches = parts.map((members) => {
    const rule = { basisSize: Math.max(LEAST_FUNCTIONS, defaultBasisSize(members.length)), varianceShare: null };
    const { functions } = buildBasis(blockMask(mask, members), kernel, rule, random);
    const scales = patternVariances({ members, functions }).map((variance, at) =>
      Math.sqrt(Math.abs(correlations[members[at]]) / variance),
    );
    return { members, functions: functions.map((value, at) => value * scales[at % members.length]) };
  });
  const noise = correlations.map((correlation) => 1 - Math.abs(correlation));
  return { mask, isMni, signs, regions, patches, noiseVariance: [noise, noise] };
}

// All that the choice of a kernel sees of the data: binned z at pairs of voxels a few steps apart.
import type { VolumeMask } from '../../../contract/study/space';
import { mean, sum } from '../../numeric/arrays';
import { boundsOf } from '../../space/neighbours';
import { placesInMask } from '../../space/values';
import { AXES, positionOf, spacingOf, stridesOf, voxelSize } from '../../space/volume/grid';
import { BIN_EDGES, BINS } from './pair-model';

const STEPS = [1, 2, 3, 5, 8, 12];
/** Pairs whose noise is more alike than this would mostly show how its smoothness varies over the image. */
const MOST_NOISE_CORRELATION = 0.8;
/** Axes whose noise correlations differ by less than this are pooled. */
const NOISE_TOLERANCE = 0.03;
/** In a larger mask, pairs start from an even sample of the voxels. */
const MOST_STARTS = 250_000;
const TILE_SIDE = 16;

/** Pairs with one distance and one correlation of their noise. Voxels are places in the mask. */
export interface Lag {
  /** In voxels of the mean size. */
  distance: number;
  noiseCorrelation: number;
  first: Int32Array;
  second: Int32Array;
}

export interface VoxelPairs {
  /** Of Fisher's z. */
  noiseSd: number;
  lags: Lag[];
  /** Each voxel's bin, for the real pairing of subjects and for each shuffle. */
  observed: Uint8Array;
  shuffled: Uint8Array[];
  /** Each voxel's tile. Tiles are taken to be independent. */
  tiles: Int32Array;
}

function pairsAlong(mask: VolumeMask, places: Int32Array, axis: number, step: number): Pick<Lag, 'first' | 'second'> {
  const { shape } = mask.grid;
  const stride = stridesOf(shape)[axis];
  const [first, second]: number[][] = [[], []];
  const spacing = Math.max(1, mask.voxels.length / MOST_STARTS);
  for (let at = 0; at < mask.voxels.length; at += spacing) {
    const voxel = mask.voxels[Math.floor(at)];
    if ((Math.floor(voxel / stride) % shape[axis]) + step >= shape[axis] || places[voxel + step * stride] < 0) continue;
    first.push(places[voxel]);
    second.push(places[voxel + step * stride]);
  }
  return { first: Int32Array.from(first), second: Int32Array.from(second) };
}

function correlationAcross(maps: Float32Array[], { first, second }: Pick<Lag, 'first' | 'second'>): number {
  let products = 0;
  let squares = 0;
  for (const map of maps) {
    for (let pair = 0; pair < first.length; pair++) {
      products += map[first[pair]] * map[second[pair]];
      squares += map[first[pair]] ** 2 + map[second[pair]] ** 2;
    }
  }
  return (2 * products) / squares;
}

function pooled(lags: Lag[]): Lag {
  const joined = (side: 'first' | 'second'): Int32Array => {
    const all = new Int32Array(sum(lags.map((lag) => lag[side].length)));
    lags.reduce((start, lag) => (all.set(lag[side], start), start + lag[side].length), 0);
    return all;
  };
  const noise = mean(lags.map((lag) => lag.noiseCorrelation));
  return {
    distance: lags[0].distance,
    noiseCorrelation: noise < 0.01 ? 0 : noise,
    first: joined('first'),
    second: joined('second'),
  };
}

function findLags(mask: VolumeMask, shuffled: Float32Array[]): Lag[] {
  const places = placesInMask(mask);
  const groups: Lag[][] = [];
  for (const step of STEPS) {
    for (const axis of AXES) {
      const pairs = pairsAlong(mask, places, axis, step);
      const noiseCorrelation = correlationAcross(shuffled, pairs);
      if (pairs.first.length === 0 || !(noiseCorrelation <= MOST_NOISE_CORRELATION)) continue;
      const distance = (step * spacingOf(mask.grid)[axis]) / voxelSize(mask.grid);
      const alike = groups.find(
        ([other]) =>
          Math.abs(other.distance - distance) < 0.01 &&
          Math.abs(other.noiseCorrelation - noiseCorrelation) < NOISE_TOLERANCE,
      );
      if (alike) alike.push({ ...pairs, distance, noiseCorrelation });
      else groups.push([{ ...pairs, distance, noiseCorrelation }]);
    }
  }
  return groups.map(pooled);
}

function binned(map: Float32Array, noiseSd: number): Uint8Array {
  const bins = new Uint8Array(map.length);
  for (let voxel = 0; voxel < map.length; voxel++) {
    const size = Math.abs(map[voxel]) / noiseSd;
    let bin = BINS / 2;
    while (size > BIN_EDGES[bin + 1]) bin++;
    bins[voxel] = map[voxel] < 0 ? BINS - 1 - bin : bin;
  }
  return bins;
}

function tilesOf(mask: VolumeMask): Int32Array {
  const { shape } = mask.grid;
  const { lower } = boundsOf(mask);
  return mask.voxels.map((voxel) =>
    positionOf(shape, voxel).reduce(
      (tile, place, axis) => tile * Math.ceil(shape[axis] / TILE_SIDE) + Math.floor((place - lower[axis]) / TILE_SIDE),
      0,
    ),
  );
}

/** From maps of Fisher's z. The shuffled ones hold noise alone, so they give its SD and its smoothness. */
export function voxelPairs(mask: VolumeMask, observed: Float32Array, shuffled: Float32Array[]): VoxelPairs {
  const noiseSd = Math.sqrt(mean(shuffled.map((map) => map.reduce((total, z) => total + z * z, 0) / map.length)));
  return {
    noiseSd,
    lags: findLags(mask, shuffled),
    observed: binned(observed, noiseSd),
    shuffled: shuffled.map((map) => binned(map, noiseSd)),
    tiles: tilesOf(mask),
  };
}

/** Bins × bins. */
export function countPairs(bins: Uint8Array, { first, second }: Lag): Float64Array {
  const counts = new Float64Array(BINS * BINS);
  for (let pair = 0; pair < first.length; pair++) counts[bins[first[pair]] * BINS + bins[second[pair]]]++;
  return counts;
}

// Lets each place's own sample correlation overrule the fits. See docs/method/method.md.
//
// A fit at a finer scale draws a ring around a region that rises and falls as one, and any smooth field spills past a
// sharp edge. With few subjects one place says little and the fits decide. With many, its own data decide.
import { emptyMaps } from '../../contract/run/maps';
import { clamp, mean } from '../numeric/arrays';
import { fisherZ } from '../numeric/special';
import type { Adjacency } from '../space/neighbours';
import type { ModelMaps } from './blend';

/** The fits at the whole scale and at the finer ones, each blended over the mask. */
export interface ScaleFits {
  whole: ModelMaps;
  finer: ModelMaps;
}

export interface PlainEvidence {
  /** Fisher's z of the sample correlation, or its difference between two groups, and its precision ν. */
  z: Float32Array;
  precisions: Float64Array;
  /** −1 or 1 within the sets that the test confirms. */
  confirmed: Int8Array;
  /** The same at the whole scale alone, if what only the whole-scale fit selects needs its backing. */
  backing?: Int8Array;
  neighbours: Adjacency;
}

/** On Fisher's scale. A higher level would let the strongest part of a region cut away the rest. */
const HIGHEST_LEVEL = 0.35;
/** The log-likelihood ratio that a place must pass, by the fits that select it: in a solid region, and in one with detail. */
const NEEDED = { both: [-0.5, -3], whole: [-0.5, 5], finer: [1.5, -3] };
/** A region is solid up to the first sum of its two signs of detail, and has detail from the second. */
const DETAIL = { none: 0.7, full: 1.2 };
/** In standard errors. A place beyond the first is kept whatever its region's level, and none stays below the second. */
const [LEAST_SURE, OTHER_SIDE] = [2.58, -1.96];
/** The share of a region's whole-scale fit that the whole-scale test must confirm, to back the rest of it. */
const LEAST_BACKED = 0.25;
/** The SD, on Fisher's scale, of a place's correlation about its region's smooth level. */
const ROUGHNESS = 0.1;

/** One fit as one sign sees it: the PIP, and the level on Fisher's scale given that the place has that sign. */
interface Side {
  pip: Float32Array;
  level: Float32Array;
}

/** What a place takes from the connected set that either fit selects around it. `detail` is from 0 to 1. */
interface Region {
  level: number;
  detail: number;
  meanZ: number;
  /** Whether the test confirms part of it, but too little at the whole scale to vouch for that scale's fit. */
  isUnbacked: boolean;
}

function logistic(value: number): number {
  return 1 / (1 + Math.exp(-value));
}

function sideOf(maps: ModelMaps, sign: number): Side {
  const pip = sign > 0 ? maps.pip_positive : maps.pip_negative;
  const level = pip.map((chance, place) =>
    chance > 0 ? fisherZ(clamp((sign * maps.correlation_mean[place]) / chance, 0, 1)) : 0,
  );
  return { pip, level };
}

/**
 * How far the finer fit stands for the plain correlation. It does if it covers the inside of the whole-scale fit, and
 * if what it adds to that fit correlates too. A ring does neither.
 */
function detailOf(places: number[], whole: Side, finer: Side, z: Float32Array): number {
  const inWhole = places.filter((place) => whole.pip[place] > 0.5);
  const level = inWhole.length > 0 ? mean(inWhole.map((place) => z[place])) : 0;
  if (level <= 0) return 1;
  const inside = inWhole.filter((place) => z[place] > level / 2);
  const added = places.filter((place) => whole.pip[place] <= 0.5);
  const covered = inside.filter((place) => finer.pip[place] > 0.5).length / inside.length;
  const correlating = added.length > 0 ? clamp(mean(added.map((place) => z[place])) / level, 0, 1) : 0;
  return clamp((covered + correlating - DETAIL.none) / (DETAIL.full - DETAIL.none), 0, 1);
}

function isUnbacked(places: number[], whole: Side, { confirmed, backing }: PlainEvidence, sign: number): boolean {
  if (!backing || !places.some((place) => confirmed[place] === sign)) return false;
  const inWhole = places.filter((place) => whole.pip[place] > 0.5);
  return inWhole.filter((place) => backing[place] === sign).length < LEAST_BACKED * inWhole.length;
}

function regionsOf(
  whole: Side,
  finer: Side,
  z: Float32Array,
  plain: PlainEvidence,
  sign: number,
): (Region | undefined)[] {
  const selectedLevel = ({ pip, level }: Side, place: number): number => (pip[place] > 0.5 ? level[place] : 0);
  const either = new Int8Array(z.length).map((_, place) => Number(Math.max(whole.pip[place], finer.pip[place]) > 0.5));
  const regions = Array<Region | undefined>(z.length).fill(undefined);
  for (const set of plain.neighbours.components(either)) {
    const places = Array.from(set);
    const region = {
      level: places.reduce(
        (most, place) => Math.max(most, selectedLevel(whole, place), selectedLevel(finer, place)),
        0,
      ),
      detail: detailOf(places, whole, finer, z),
      meanZ: mean(places.map((place) => z[place])),
      isUnbacked: isUnbacked(places, whole, plain, sign),
    };
    for (const place of places) regions[place] = region;
  }
  return regions;
}

function updatedSide(fits: ScaleFits, plain: PlainEvidence, sign: number): Side {
  const { precisions, confirmed, backing } = plain;
  const [whole, finer] = [sideOf(fits.whole, sign), sideOf(fits.finer, sign)];
  const z = plain.z.map((value) => sign * value);
  const regions = regionsOf(whole, finer, z, plain, sign);
  const result = emptyMaps(['pip', 'level'], z.length);
  z.forEach((own, place) => {
    if (whole.pip[place] === 0 && finer.pip[place] === 0 && confirmed[place] !== sign) return;
    const precision = precisions[place];
    // It rises with ν, so that the share of false places that pass it falls to 0.
    const sure = Math.max(LEAST_SURE, Math.sqrt(2 * Math.log(precision)));
    const ownWeight = precision / (precision + ROUGHNESS ** -2);
    const region = regions[place] ?? {
      level: Math.max(whole.level[place], finer.level[place]),
      detail: 0,
      meanZ: own,
      isUnbacked: false,
    };
    const inFiner = finer.pip[place];
    const inWhole = Math.min(whole.pip[place], region.isUnbacked && backing?.[place] !== sign ? inFiner : 1);
    const inEither = Math.max(inWhole, inFiner);
    const level = Math.min(HIGHEST_LEVEL, region.level);
    const ratio = precision * level * (own - level / 2);
    const kept = (pip: number, [solid, detailed]: number[]): number =>
      Math.min(pip, logistic(ratio - solid - region.detail * (detailed - solid)));
    const errors = own * Math.sqrt(precision);
    const pip = Math.max(
      kept(Math.min(inWhole, inFiner), NEEDED.both),
      kept(inWhole, NEEDED.whole),
      kept(inFiner, NEEDED.finer),
      Math.min(confirmed[place] === sign ? 1 : inEither, logistic(sure * (errors - sure))),
    );
    result.pip[place] = Math.min(pip, logistic(sure * (errors - OTHER_SIDE)));

    // A finer fit's level is that of filtered images, so the region's plain mean stands in for it.
    const wholeShare = inEither > 0 ? inWhole / inEither : 0;
    const smooth = wholeShare * whole.level[place] + (1 - wholeShare) * region.meanZ;
    result.level[place] = Math.max(0, smooth + ownWeight * (own - smooth));
  });
  return result;
}

/** The fits as one posterior for the plain correlation. */
export function withLastWord(fits: ScaleFits, plain: PlainEvidence): ModelMaps {
  const sides = [updatedSide(fits, plain, 1), updatedSide(fits, plain, -1)];
  const maps = emptyMaps(['pip_positive', 'pip_negative', 'correlation_mean', 'correlation_sd'], plain.z.length);
  plain.z.forEach((own, place) => {
    const levelVariance = 1 / (plain.precisions[place] + ROUGHNESS ** -2);
    const pips = sides.map(({ pip }) => pip[place]);
    // Where the two signs claim more than a probability of 1 between them, that of the place's own estimate goes first.
    const first = own >= 0 ? 0 : 1;
    pips[1 - first] = Math.min(pips[1 - first], 1 - pips[first]);
    const [positive, negative] = sides.map(({ level }) => Math.tanh(level[place]));
    const centre = pips[0] * positive - pips[1] * negative;
    const square = (r: number): number => r * r + (1 - r * r) ** 2 * levelVariance;
    maps.pip_positive[place] = pips[0];
    maps.pip_negative[place] = pips[1];
    maps.correlation_mean[place] = centre;
    maps.correlation_sd[place] = Math.sqrt(
      Math.max(0, pips[0] * square(positive) + pips[1] * square(negative) - centre ** 2),
    );
  });
  return maps;
}

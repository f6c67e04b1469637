// From the blocks' fits to whole maps.
import type { Model, Settings } from '../../contract/analysis/settings';
import {
  confirmedSigns,
  emptyMaps,
  POSTERIOR_MAPS,
  type PosteriorMaps,
  type ResultMaps,
  type TestMaps,
} from '../../contract/run/maps';
import type { PlainMaps } from '../estimate/estimator';
import { estimatorOf } from '../estimate/estimator-of';
import { plainHasLastWord } from '../model/model-choice';
import { methodConnectivity } from '../space/connectivity';
import { domainOf } from '../space/domain';
import { subjectsLacking } from '../study/presence';
import type { Scales } from '../study/scales/scales';
import type { Study } from '../study/study';
import { blendBlocks } from './blend';
import { fitsOf, type BlockFit, type FittedBlock } from './block-fit';
import { withLastWord } from './last-word';

export interface Joining {
  study: Study;
  settings: Settings;
  model: Model;
  scales: Pick<Scales, 'familyCorrelations'> | null;
  /** What needs no model. A `sample_correlation` here replaces the blocks' own, which pools any groups. */
  observed: TestMaps & Partial<PlainMaps>;
}

/** Those of a finished run's maps that needed no model. */
export function observedMaps(maps: ResultMaps): Joining['observed'] {
  const { sample_correlation, sample_correlation_first, sample_correlation_second } = maps;
  const { signed_log_p, signed_log_p_whole, scale } = maps;
  return {
    sample_correlation,
    sample_correlation_first,
    sample_correlation_second,
    signed_log_p,
    signed_log_p_whole,
    scale,
  };
}

/** No correlation, where the block was not fitted at such a scale. */
function mapsAt(fit: BlockFit, whole: boolean): PosteriorMaps {
  const { sample_correlation } = fit.maps;
  const found = fit.standsForFiner ? fit : fitsOf(fit).find(({ report }) => (report.scale === 'whole') === whole);
  return found?.maps ?? { ...emptyMaps(POSTERIOR_MAPS, sample_correlation.length), sample_correlation };
}

function blended({ study }: Joining, blocks: FittedBlock[], mapsOf: (fit: BlockFit) => PosteriorMaps): PosteriorMaps {
  return blendBlocks(
    study.mask.voxels.length,
    blocks.map(({ fit, ...block }) => ({ ...block, maps: mapsOf(fit) })),
  );
}

export function joinFits(joining: Joining, blocks: FittedBlock[]): ResultMaps {
  const { study, settings, model, scales, observed } = joining;
  if (!plainHasLastWord(model, settings)) return { ...blended(joining, blocks, ({ maps }) => maps), ...observed };
  const [whole, finer] = [true, false].map((isWhole) => blended(joining, blocks, (fit) => mapsAt(fit, isWhole)));
  const known = { sample_correlation: whole.sample_correlation, ...observed };
  const estimator = estimatorOf(study);
  const familyCorrelation = scales?.familyCorrelations[0] ?? 0;
  const withEveryone = estimator.precision(familyCorrelation);
  const plain = {
    z: estimator.onFisherScale(known),
    precisions: Float64Array.from(study.mask.voxels, (_, place) => {
      const lacking = subjectsLacking(study.presence, place);
      return lacking.length > 0 ? estimator.precision(familyCorrelation, lacking) : withEveryone;
    }),
    confirmed: confirmedSigns(observed.signed_log_p),
    backing:
      estimator.hasBroadErrors && observed.signed_log_p_whole ? confirmedSigns(observed.signed_log_p_whole) : undefined,
    neighbours: domainOf(study.mask).neighbours(methodConnectivity(study.mask, settings)),
  };
  return { ...withLastWord({ whole, finer }, plain), ...known };
}

/** 1 at the places that some fit selects in some block. A place's result depends on no fit beyond its set of these. */
export function proposedPlaces(placeCount: number, blocks: FittedBlock[]): Int8Array {
  const proposed = new Int8Array(placeCount);
  for (const { members, fit } of blocks)
    for (const { maps } of fitsOf(fit))
      members.forEach(
        (place, at) => (proposed[place] |= Number(Math.max(maps.pip_positive[at], maps.pip_negative[at]) > 0.5)),
      );
  return proposed;
}

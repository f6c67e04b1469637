// Each place's correlation against the mean of all in the mask.
import { mean, sequence } from '../numeric/arrays';
import { rowsOf } from '../numeric/heap';
import { permutedZMaps } from '../study/permutation';
import { placesPresent } from '../study/presence';
import { familyMembers } from '../study/scales/families';
import type { Study } from '../study/study';
import { correlationPrecision, correlationResampler } from './correlation';
import { differenceJackknife, differenceMaps, fisherDifference, slopeOfScores } from './difference';
import type { Estimator } from './estimator';
import { meanScores, toInfluenceFactors } from './influence';

function correlationsOf(study: Study): Float32Array {
  return permutedZMaps(study, [sequence(study.images[0].rowCount)])[0].map(Math.tanh);
}

/** A subject's score in a set is their mean p there, less their mean p over the mask. */
function setScores(study: Study): (members: Int32Array) => Float64Array {
  const level = mean(correlationsOf(study));
  const sharesOf = (members: Int32Array): Float64Array =>
    Float64Array.from(
      placesPresent(study.presence, members, study.summary.subjectCount),
      (count) => count / members.length,
    );
  const all = sequence(study.mask.voxels.length);
  const [overMask, maskShares] = [meanScores(study, all, level), sharesOf(all)];
  return (members) => {
    const shares = sharesOf(members);
    return meanScores(study, members, level).map((score, subject) =>
      shares[subject] > 0 ? score - (overMask[subject] * shares[subject]) / maskShares[subject] : 0,
    );
  };
}

export function relativeEstimator(study: Study): Estimator {
  return {
    toScoreFactors: (first, second, { level }) => toInfluenceFactors(rowsOf(first), rowsOf(second), level),
    isRelative: true,
    hasBroadErrors: false,
    toFisherZ: (total) => total / study.summary.subjectCount,
    setScores: () => setScores(study),
    fromScores: (rows) =>
      slopeOfScores(
        rows,
        familyMembers(study).map(({ length }) => length),
        1,
      ),
    precision: correlationPrecision(study),
    plainMaps() {
      const own = correlationsOf(study);
      return differenceMaps(new Float32Array(own.length).fill(mean(own)), own);
    },
    onFisherScale: fisherDifference,
    resampler(units, residualiser) {
      const plain = correlationResampler(study, units, residualiser);
      return {
        means: plain.means,
        jackknife: ([own], _members, ofMask) => differenceJackknife([ofMask()[0], own]),
        ofWholeMask: (means) => plain.jackknife(means, sequence(study.mask.voxels.length), () => means),
      };
    },
  };
}

// Intervals and influence, by the jackknife over subjects or whole families. Every voxel shares the same subjects,
// which the posterior does not know, so only this can say how sure a mean over voxels is.
import type { Evidence, Influence, PlaceSet, SetEvidence } from '../../contract/run/findings';
import type { StudyDesign } from '../../contract/study/study';
import { prepareAdjustment } from '../design/covariates';
import type { Jackknife } from '../estimate/estimator';
import { estimatorOf } from '../estimate/estimator-of';
import { short } from '../estimate/interval';
import { sequence } from '../numeric/arrays';
import type { Study } from '../study/study';
import { subjectMeans } from '../study/subject-means';
import { membersByLabel } from './clusters';
import { keyOf } from './set-key';

function influenceOf({ estimate, leftOut, without }: Jackknife, units: number[][]): Influence {
  const ranked = (score: (correlation: number) => number): Int32Array =>
    sequence(units.length).sort((one, other) => score(leftOut[other]) - score(leftOut[one]));
  const alone = (unit: number): Influence['furthest'] => ({ subjects: units[unit], correlation: short(leftOut[unit]) });
  const [first, second] = ranked((correlation) => Math.sign(estimate) * (estimate - correlation));
  const both = [...units[first], ...units[second]];
  return {
    furthest: alone(ranked((correlation) => Math.abs(correlation - estimate))[0]),
    weakest: [alone(first), { subjects: both, correlation: short(without(both)) }],
  };
}

export function gatherEvidence(study: Study, design: StudyDesign, sets: PlaceSet[]): Evidence {
  const { subjectCount, globalMeans } = study.summary;
  const { residualiser } = prepareAdjustment(design, globalMeans);
  const everyone = sequence(subjectCount);
  const units = [...membersByLabel(study.families ?? everyone, everyone).values()].map((unit) => [...unit]);
  const jackknifeOf = estimatorOf(study).jackknife(units, residualiser);

  const evidenceFor = ({ kind, members }: PlaceSet): SetEvidence => {
    const jackknife = jackknifeOf(members);
    if (kind === 'parcel') return jackknife.intervals;
    return {
      ...jackknife.intervals,
      influence: influenceOf(jackknife, units),
      points: subjectMeans(study, members).map((point) => point && [short(point[0]), short(point[1])]),
    };
  };
  return Object.fromEntries(sets.map((set) => [keyOf(set), evidenceFor(set)]));
}

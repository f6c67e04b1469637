// Checks on where the subjects have data, and on what that does to the mask.
import type { Problem } from '../../contract/common/problem';
import { counted, listed, percent } from '../../contract/common/wording';
import { OFFERED_COVERAGE, type StudyDesign } from '../../contract/study/study';
import { placeWordsOf } from '../analysis/place-words';
import { questionOf } from '../analysis/resolve';
import { contrastIn } from '../design/study-question';
import { indicesWhere, mean, quantile, variance } from '../numeric/arrays';
import { correlationP } from '../numeric/correlation-p';
import { imageName, type Check, type CheckedStudy } from './checked-study';
import { mostLacking } from './coverage';
import { ownerOf, roleNames } from './image-numbers';

/** As shares of the mask: a loss that is worth a warning, and a gap in one image that is worth naming. */
const [LARGE_LOSS, LARGE_GAP] = [0.05, 0.02];
const LOWER_COVERAGE = `analyse each place on the subjects who have it (--min-coverage ${OFFERED_COVERAGE})`;

/** The subjects with a count above 0, largest first: "sub-07 (412)". */
function withCounts({ subjects }: StudyDesign, counts: number[]): string[] {
  return subjects
    .map(({ id }, subject) => ({ id, count: counts[subject] }))
    .filter(({ count }) => count > 0)
    .sort((one, other) => other.count - one.count)
    .map(({ id, count }) => `${id} (${count.toLocaleString('en-US')})`);
}

export const describeMask: Check = ({ design: { minCoverage }, collector, summary }) => {
  const { voxelCount, dropped } = summary;
  const { countPlaces } = placeWordsOf(summary);
  const losses = [
    dropped.missing > 0
      ? `${countPlaces(dropped.missing)} without data in ${minCoverage ? 'too many subjects' : 'some image'}`
      : '',
    dropped.constant > 0 ? `${countPlaces(dropped.constant)} that did not vary between subjects` : '',
  ].filter(Boolean);
  const who = minCoverage ? `at least ${percent(minCoverage)} of the subjects have` : 'every image has';
  const source = collector.userMask ? 'of the given mask' : `in which ${who} data`;
  const cause = `The analysis covers ${countPlaces(voxelCount)} ${source}.`;
  return [{ severity: 'note', cause: losses.length > 0 ? `${cause} Left out: ${listed(losses)}.` : cause }];
};

/** For each image, how many voxels the median image of its role fills. */
function typicalFill(design: StudyDesign, { tallies }: CheckedStudy['collector']): number[] {
  const roles = tallies.map((_, image) => ownerOf(image, design.subjects.length).role);
  const medians = roleNames(design).map((_name, role) =>
    quantile(
      tallies.filter((_, image) => roles[image] === role).map((tally) => tally.filled),
      0.5,
    ),
  );
  return roles.map((role) => medians[role]);
}

const smallFieldOfView: Check = ({ design, collector, summary }) => {
  const { gaps, lastGap, tallies } = collector;
  const typical = typicalFill(design, collector);
  const [alone, withAnother] = [1, 2].map((count) => {
    const lostTo = new Int32Array(tallies.length);
    for (let place = 0; place < gaps.length; place++) if (gaps[place] === count) lostTo[lastGap[place]]++;
    return lostTo;
  });
  return design.subjects.flatMap(({ id }, subject): Problem[] => {
    const images = [2 * subject, 2 * subject + 1];
    // A voxel that two images lack is this subject's doing only as far as both of theirs are smaller than usual.
    const shortfall = Math.min(...images.map((image) => typical[image] - tallies[image].filled));
    const shared = Math.max(0, Math.min(Math.floor(shortfall), withAnother[images[0]] + withAnother[images[1]]));
    const own = summary.covariateImage ? [...images, 2 * design.subjects.length + subject] : images;
    const lost = own.reduce((total, image) => total + alone[image], shared);
    if (lost < LARGE_LOSS * (summary.voxelCount + lost)) return [];
    const worse = own.reduce((worst, image) => (alone[image] > alone[worst] ? image : worst));
    const say = (name: string): string =>
      `The ${lost > alone[worse] ? `images of ${name} alone remove` : `image of ${name} alone removes`} ${placeWordsOf(summary).countPlaces(lost)} from the analysis.`;
    return [
      {
        severity: 'warning',
        file: tallies[worse].file,
        cause: say(lost > alone[worse] ? `subject ${id}` : imageName(design, worse)),
        anonymous: say('one subject'),
        remedy: `Check its coverage and registration. Leave the subject out, or ${LOWER_COVERAGE}.`,
        offer: 'coverage',
      },
    ];
  });
};

const missingValues: Check = ({ design, summary, missing: { placeCount, bySubject } }) => {
  if (placeCount === 0) return [];
  const ids = withCounts(design, bySubject);
  const rule =
    design.zeros === 'missing'
      ? 'an image was zero'
      : 'both images were zero or next to nothing, far from the other subjects';
  const places = placeWordsOf(summary).countPlaces(placeCount);
  const lead = `The analysis leaves out ${places} where, for one or more of ${counted(ids.length, 'subject')}, ${rule}`;
  return [
    {
      severity: 'warning',
      cause: `${lead}: ${listed(ids)}. Such values are taken to be missing, since they would pass for a strong correlation.`,
      anonymous: `${lead}.`,
      methods: `Values counted as missing where ${rule}.`,
      remedy: `To keep those places, ${LOWER_COVERAGE}. If the zeros are real values, say so (--zeros values).`,
      offer: 'zeros',
    },
  ];
};

const zerosInsideMask: Check = ({ design, collector, missing }) => {
  const { userMask, tallies, scope } = collector;
  if (!userMask) return [];
  const typical = typicalFill(design, collector);
  return tallies.flatMap(({ file, filled }, image): Problem[] => {
    const leftOut = missing.bySubject[ownerOf(image, design.subjects.length).subject];
    if (filled > 0 && filled + leftOut >= 0.9 * typical[image]) return [];
    const extent =
      filled === 0 ? 'is empty' : `has no data in ${Math.round(100 * (1 - filled / scope.length))}% of the mask`;
    const cause = `The image of ${imageName(design, image)} ${extent}. Its zeros are analysed as values.`;
    return [
      {
        severity: 'warning',
        file,
        cause,
        anonymous: cause.replace(imageName(design, image), 'one subject'),
        remedy: 'Check the image, or leave the subject out.',
      },
    ];
  });
};

/** Where several subjects lack the same part, none of them removes it alone. */
const sharedGaps: Check = ({ design, collector, summary }) => {
  const { gaps, tallies } = collector;
  const typical = typicalFill(design, collector);
  const shortfalls = design.subjects.map(() => 0);
  let shortImages = 0;
  tallies.forEach(({ filled }, image) => {
    const shortfall = Math.round(typical[image] - filled);
    if (shortfall < LARGE_GAP * summary.voxelCount) return;
    const { subject } = ownerOf(image, design.subjects.length);
    shortfalls[subject] = Math.max(shortfalls[subject], shortfall);
    shortImages++;
  });
  const ids = withCounts(design, shortfalls);
  const lost = indicesWhere(gaps.length, (place) => gaps[place] > 0 && gaps[place] <= shortImages).length;
  if (lost < LARGE_LOSS * (summary.voxelCount + lost) || 2 * ids.length > design.subjects.length) return [];
  const lead = `The mask loses up to ${placeWordsOf(summary).countPlaces(lost)}, because the images of ${counted(ids.length, 'subject')} cover less than the others'`;
  const remedy = `Check those images. Leave those subjects out, or ${LOWER_COVERAGE}.`;
  return [{ severity: 'warning', cause: `${lead}: ${listed(ids)}.`, anonymous: `${lead}.`, remedy, offer: 'coverage' }];
};

const lossesToFullCoverage: Check = (study) => {
  if (mostLacking(study.design) > 0) return [];
  const alone = smallFieldOfView(study);
  return [...(alone.length > 0 ? alone : sharedGaps(study)), ...missingValues(study)];
};

const describePartialCoverage: Check = ({ design, summary }) => {
  if (!summary.partialCoverage) return [];
  const { places, fewestSubjects, lacked } = summary.partialCoverage;
  const { place, countPlaces } = placeWordsOf(summary);
  const ids = withCounts(design, lacked);
  const lead = `At ${countPlaces(places)}, one or more of ${counted(ids.length, 'subject')} lack data. Each ${place} is analysed on the subjects who have it, at least ${fewestSubjects} of ${summary.subjectCount}.`;
  return [
    {
      severity: 'note',
      cause: `${lead} Those who lack most are ${listed(ids)}.`,
      anonymous: lead,
      methods: `Some subjects lacked data at ${countPlaces(places)} (${percent(places / summary.voxelCount)} of those analysed). Each of these was analysed on the subjects who had all images there, never fewer than ${fewestSubjects}, with the covariates fitted to them alone.`,
    },
  ];
};

/** By the correlation between what the question tests and how many places each subject lacks. */
const unevenGaps: Check = ({ design, question, summary, missing }) => {
  const lacked = summary.partialCoverage?.lacked ?? missing.bySubject;
  const tested = contrastIn(question)?.values;
  if (!tested || Math.max(...lacked) < LARGE_GAP * summary.voxelCount || variance(lacked) === 0) return [];
  const [centre, level] = [mean(tested), mean(lacked)];
  const products = lacked.map((count, subject) => (count - level) * (tested[subject] - centre));
  const correlation =
    (mean(products) * lacked.length) / (lacked.length - 1) / Math.sqrt(variance(lacked) * variance(tested));
  if (correlationP(correlation, lacked.length - 2) >= 0.05) return [];
  const cause = `Who lacks data is not random: more is missing ${questionOf(design).words.among[correlation > 0 ? 'positive' : 'negative']}.`;
  const remedy =
    'Where subjects are missing, those who are left may not be typical. Set each finding beside the map of the number of subjects.';
  return [{ severity: 'warning', cause, remedy }];
};

export const COVERAGE_CHECKS = [lossesToFullCoverage, describePartialCoverage, unevenGaps, zerosInsideMask];

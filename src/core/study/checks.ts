// Small checks on a study that has been read. Each gives a severity, the problem and the remedy.
import type { Problem } from '../../contract/common/problem';
import { counted, fixed, listed } from '../../contract/common/wording';
import type { StudyDesign, StudySummary } from '../../contract/study/study';
import { placeWordsOf } from '../analysis/place-words';
import { namesOtherSubject } from '../cohort/pairing/subject-ids';
import { standardMesh } from '../formats/surface-file';
import { quantile, sum } from '../numeric/arrays';
import { sheetsOf, siteCount } from '../space/surface/surface';
import type { ImageCollector } from './collector';
import { ownerOf, roleNames } from './image-numbers';
import type { MissingValues } from './missing-values';
import { noiseLevels } from './noise-levels';
import { templateProblems, type SpatialReferences } from './templates';

export interface CheckedStudy {
  design: StudyDesign;
  collector: ImageCollector;
  summary: Omit<StudySummary, 'problems'>;
  missing: MissingValues;
  references: SpatialReferences;
}

type Check = (study: CheckedStudy) => Problem[];

function imageName(design: StudyDesign, image: number): string {
  const { subject, role } = ownerOf(image, design.subjects.length);
  return `subject ${design.subjects[subject].id} (${roleNames(design)[role]})`;
}

const describeMask: Check = ({ collector, summary }) => {
  const { voxelCount, dropped } = summary;
  const { countPlaces } = placeWordsOf(summary);
  const losses = [
    dropped.missing > 0 ? `${countPlaces(dropped.missing)} without data in some image` : '',
    dropped.constant > 0 ? `${countPlaces(dropped.constant)} that did not vary between subjects` : '',
  ].filter(Boolean);
  const source = collector.userMask ? 'of the given mask' : 'in which every image has data';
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
    if (lost < 0.05 * (summary.voxelCount + lost)) return [];
    const worse = own.reduce((worst, image) => (alone[image] > alone[worst] ? image : worst));
    const say = (name: string): string =>
      `The ${lost > alone[worse] ? `images of ${name} alone remove` : `image of ${name} alone removes`} ${placeWordsOf(summary).countPlaces(lost)} from the analysis.`;
    return [
      {
        severity: 'warning',
        file: tallies[worse].file,
        cause: say(lost > alone[worse] ? `subject ${id}` : imageName(design, worse)),
        anonymous: say('one subject'),
        remedy: 'Check its coverage and registration, or leave the subject out.',
      },
    ];
  });
};

const missingValues: Check = ({ design, summary, missing: { placeCount, bySubject } }) => {
  if (placeCount === 0) return [];
  const ids = design.subjects
    .map(({ id }, subject) => ({ id, count: bySubject[subject] }))
    .filter(({ count }) => count > 0)
    .sort((one, other) => other.count - one.count)
    .map(({ id, count }) => `${id} (${count.toLocaleString('en-US')})`);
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
      remedy: 'To keep those places, leave those subjects out. If the zeros are real values, say so (--zeros values).',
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

const repeatedImages: Check = ({ design, collector: { tallies } }) => {
  const firstWith = new Map<string, number>();
  const repeats = tallies.flatMap(({ signature }, image) => {
    const earlier = firstWith.get(signature) ?? image;
    firstWith.set(signature, earlier);
    return earlier === image ? [] : [`${imageName(design, image)} repeats ${imageName(design, earlier)}`];
  });
  if (repeats.length === 0) return [];
  return [
    {
      severity: 'warning',
      anonymous: `The same image is given twice, in ${counted(repeats.length, 'case')}.`,
      cause: `The same image is given twice: ${listed(repeats, 3)}.`,
      remedy: 'Check which files are paired.',
    },
  ];
};

const mismatchedNames: Check = ({ design: { subjects, table } }) => {
  const ids = subjects
    .filter(({ images: [first, second], covariateImage }) =>
      [second, covariateImage].some((other) => other && namesOtherSubject(first.path, other.path)),
    )
    .map(({ id }) => id);
  if (ids.length === 0) return [];
  const lead = `The two files of ${counted(ids.length, 'subject')} are named for different subjects`;
  const cause = `${lead}: ${listed(ids)}.`;
  return [
    {
      severity: 'warning',
      file: table ?? undefined,
      cause,
      anonymous: `${lead}.`,
      remedy: 'Check which files are paired.',
    },
  ];
};

const WEIGHTED_METHODS = 'The default test and the multiscale model';

const outlyingSubjects: Check = ({ summary }) => {
  const { outliers } = summary;
  if (outliers.length === 0) return [];
  const cause = `The images of ${outliers.length > 1 ? 'subjects' : 'subject'} ${listed(outliers)} lie far from the others. ${WEIGHTED_METHODS} give a noisy subject less weight, but one outlier can still make or hide a plain correlation, such as the sample r that is reported.`;
  return [
    {
      severity: 'warning',
      cause,
      anonymous: `The images of ${counted(outliers.length, 'subject')} lie far from the others.`,
      remedy: 'Look at those images, and see whether the findings hold without them.',
    },
  ];
};

const describeNoise: Check = ({ summary }) => {
  const { weightRatio, correlation, shared } = noiseLevels(summary);
  const levels = `noise levels correlate at ${fixed(correlation, 2)}`;
  const together = shared
    ? `The same subjects tend to be noisy in both modalities (their ${levels}).`
    : `Subjects' ${levels} between the modalities, which is within chance or too slight in effect to matter.`;
  const weights = `${WEIGHTED_METHODS} even out the noise: the quietest subject gets about ${fixed(weightRatio, 1)} times the weight of the noisiest.`;
  return [{ severity: 'note', cause: `${together} ${weights}` }];
};

const medialWall: Check = ({ collector: { space }, summary }) => {
  const sheets = space.surface ? sheetsOf(space.surface) : [];
  const counts = sheets.filter(({ structure }) => structure?.startsWith('CORTEX') ?? true).map(siteCount);
  if (!counts.some(standardMesh) || (summary.surface?.vertices ?? 0) < 0.98 * sum(counts)) return [];
  const cause = 'The maps have values on the medial wall, which is not cortex, and these are analysed.';
  return [
    { severity: 'warning', cause, remedy: 'Leave it out with a mask, such as lh.cortex.label or lh.aparc.annot.' },
  ];
};

/** Real maps on a mesh this fine are smooth, unless their vertices are in another mesh's order. */
const SCRAMBLED = { leastVertices: 10_000, mostSmoothness: 0.2 };

const scrambledMaps: Check = ({ design, summary: { surface, smoothness } }) => {
  if (!surface || surface.vertices < SCRAMBLED.leastVertices) return [];
  const rough = design.modalityNames.filter((_, modality) =>
    smoothness[modality].every((correlation) => (correlation ?? 0) < SCRAMBLED.mostSmoothness),
  );
  if (rough.length === 0) return [];
  const cause = `The maps of ${listed(rough)} look scrambled on this mesh: neighbouring vertices hardly correlate.`;
  const remedy =
    "Check that it is the maps' own mesh. Those of CIVET, fsaverage and fs_LR number their vertices differently.";
  return [{ severity: 'warning', cause, remedy }];
};

const describeCovariateImage: Check = ({ design: { covariateImageName }, summary: { covariateImage, voxelCount } }) => {
  if (!covariateImage) return [];
  const { unadjusted } = covariateImage;
  const lead = `Both modalities are adjusted for a third image (${covariateImageName}), each place for its value there.`;
  if (unadjusted === 0) return [{ severity: 'note', cause: lead }];
  const cause = `${lead} At ${unadjusted.toLocaleString('en-US')} of ${voxelCount.toLocaleString('en-US')} it does not vary between subjects, and nothing is removed.`;
  if (unadjusted < voxelCount / 2) return [{ severity: 'note', cause }];
  return [
    {
      severity: 'warning',
      cause,
      remedy: 'Check that each subject has a third image of their own, and that it covers the mask.',
    },
  ];
};

const CHECKS: Check[] = [
  describeMask,
  describeCovariateImage,
  ({ design, references }) => templateProblems(design, references),
  medialWall,
  scrambledMaps,
  smallFieldOfView,
  missingValues,
  zerosInsideMask,
  repeatedImages,
  mismatchedNames,
  outlyingSubjects,
  describeNoise,
];

export function runChecks(study: CheckedStudy): Problem[] {
  return CHECKS.flatMap((check) => check(study));
}

/** Beyond Tukey's outer fence, and at least half as far again from the group as the typical subject. */
export function findOutliers(deviations: number[]): number[] {
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => quantile(deviations, share));
  const fence = Math.max(upper + 3 * (upper - lower), 1.5 * median);
  return deviations.flatMap((deviation, subject) => (deviation > fence ? [subject] : []));
}

// Small checks on a study that has been read. Each gives a severity, the problem and the remedy.
import type { Problem } from '../../contract/common/problem';
import { counted, fixed, listed } from '../../contract/common/wording';
import { namesOtherSubject } from '../cohort/pairing/subject-ids';
import { standardMesh } from '../formats/surface-file';
import { quantile, sum } from '../numeric/arrays';
import { sheetsOf, siteCount } from '../space/surface/surface';
import { imageName, type Check, type CheckedStudy } from './checked-study';
import { COVERAGE_CHECKS, describeMask } from './coverage-checks';
import { noiseLevels } from './noise-levels';
import { templateProblems } from './templates';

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
  ...COVERAGE_CHECKS,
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

// Small checks on a study that has been read. Each gives a severity, the problem and the remedy.
import type { Problem } from '../../contract/problem';
import type { StudyDesign, StudySummary } from '../../contract/study';
import { counted, listed } from '../../contract/wording';
import { quantile } from '../numeric/arrays';
import type { ImageCollector } from './collector';
import { namesOtherSubject } from './subject-ids';

export interface CheckedStudy {
  design: StudyDesign;
  collector: ImageCollector;
  summary: Omit<StudySummary, 'problems'>;
}

type Check = (study: CheckedStudy) => Problem[];

function imageName({ subjects, modalityNames }: StudyDesign, image: number): string {
  return `subject ${subjects[image >> 1].id} (${modalityNames[image % 2]})`;
}

const describeMask: Check = ({ collector, summary: { voxelCount, dropped } }) => {
  const gap = collector.userMask ? 'not finite' : 'zero or not finite';
  const losses = [
    dropped.missing > 0 ? `${counted(dropped.missing, 'voxel')} ${gap} in some image` : '',
    dropped.constant > 0 ? `${counted(dropped.constant, 'voxel')} that did not vary between subjects` : '',
  ].filter(Boolean);
  const source = collector.userMask ? 'of the given mask' : 'in which every image has data';
  const cause = `The analysis covers ${counted(voxelCount, 'voxel')} ${source}.`;
  return [{ severity: 'note', cause: losses.length > 0 ? `${cause} Left out: ${listed(losses)}.` : cause }];
};

const smallFieldOfView: Check = ({ design, collector: { gaps, lastGap, tallies }, summary }) => {
  const lostTo = new Int32Array(tallies.length);
  gaps.forEach((count, place) => (lostTo[lastGap[place]] += Number(count === 1)));
  return tallies.flatMap(({ file }, image): Problem[] => {
    if (lostTo[image] < 0.05 * (summary.voxelCount + lostTo[image])) return [];
    const cause = `The image of ${imageName(design, image)} alone removes ${counted(lostTo[image], 'voxel')} from the analysis.`;
    return [
      {
        severity: 'warning',
        file,
        cause,
        anonymous: cause.replace(imageName(design, image), 'one subject'),
        remedy: 'Check its coverage and registration, or leave the subject out.',
      },
    ];
  });
};

const zerosInsideMask: Check = ({ design, collector: { userMask, tallies, scope } }) => {
  if (!userMask) return [];
  const typical = [0, 1].map((modality) =>
    quantile(
      tallies.filter((_, image) => image % 2 === modality).map((tally) => tally.filled),
      0.5,
    ),
  );
  return tallies.flatMap(({ file, filled }, image): Problem[] => {
    if (filled >= 0.9 * typical[image % 2]) return [];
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
  const ids = subjects.filter(({ images }) => namesOtherSubject(images[0].path, images[1].path)).map(({ id }) => id);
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

const outlyingSubjects: Check = ({ summary: { outliers } }) => {
  if (outliers.length === 0) return [];
  const cause = `The images of ${outliers.length > 1 ? 'subjects' : 'subject'} ${listed(outliers)} lie far from the others. One outlier can make or hide a correlation.`;
  return [
    {
      severity: 'warning',
      cause,
      anonymous: `The images of ${counted(outliers.length, 'subject')} lie far from the others.`,
      remedy: 'Look at those images, and see whether the findings hold without them.',
    },
  ];
};

const CHECKS: Check[] = [
  describeMask,
  smallFieldOfView,
  zerosInsideMask,
  repeatedImages,
  mismatchedNames,
  outlyingSubjects,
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

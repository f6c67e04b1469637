// Sentences about the method that the window and the report both use.
import { SCALE_NAMES, SCALES } from '../../contract/analysis/scales';
import { analysisOf, wordsOf } from '../analysis/resolve';
import type { RunFacts } from '../findings/findings';

export const MODEL_CREDITS = {
  joint: 'the joint likelihood of Li, Li and Kang',
  marginal:
    "a marginal likelihood for smooth images, which is this software's addition to the model of Li, Li and Kang",
  multiscale:
    "a marginal likelihood at three spatial scales, which is this software's addition to the model of Li, Li and Kang",
};

export function scaleLegend(record: RunFacts): string {
  const words = wordsOf(record);
  return `Scale is where the test found the cluster. ${SCALE_NAMES.map((scale) => `${SCALES[scale].label}: ${words.scaleMeanings[scale]}.`).join(' ')} "Only" marks a cluster that the overall level does not confirm; it is a plain ${words.effect} only if its interval excludes zero.`;
}

export function readingNotes(record: RunFacts): string[] {
  const { test, words } = analysisOf(record);
  const { effect, sample, model, places, reading } = words;
  return [
    ...(test
      ? [
          `A confirmed cluster passed a ${test.name} test at a family-wise error rate of 5%. That vouches for the cluster holding some ${effect}, not for each of its ${places} or for its strength.`,
        ]
      : []),
    ...(test?.usesScales ? [scaleLegend(record)] : []),
    reading,
    `A cluster's ${sample} is a mean over places that were chosen from these same data, so a new study would find less; atlas regions were not chosen so. The ${model}, which the threshold and the prior bias, and the PIP are in the maps and the CSV files.`,
  ];
}

// What the field usually does with each question, at every place, in every region, and by cluster mass.
import { mean } from '../numeric/arrays';
import { fisherZ } from '../numeric/special';
import { precisionOf, type Study } from '../study/study';
import { columnMethods } from './column-methods';
import { fisherDifference, interaction } from './column-statistics';
import { testCorrelations, testNormals, type CorrelationTests } from './correlation-tests';
import { sampleCorrelations } from './sample-correlations';
import { testClusterMass, type UsualMethods } from './usual-test';

function ofCorrelations(study: Study, test: (correlations: Float64Array) => CorrelationTests): UsualMethods['tests'] {
  return (regions) => {
    const correlations = sampleCorrelations(study, regions);
    return { voxels: test(correlations.voxels), regions: test(correlations.regions) };
  };
}

/** Fisher's z test of each correlation against the mean of all, taken as known. */
function testAgainstMean(correlations: Float64Array, precision: number): CorrelationTests {
  const level = mean(correlations);
  return testNormals(
    correlations.map((r) => r - level),
    correlations.map((r) => Math.sqrt(precision) * (fisherZ(r) - fisherZ(level))),
  );
}

export function usualMethodsOf(study: Study): UsualMethods {
  const { question } = study;
  const precision = precisionOf(study.summary);
  const degreesOfFreedom = precision + 1;
  switch (question.kind) {
    case 'correlation':
      return {
        degreesOfFreedom,
        tests: ofCorrelations(study, (correlations) => testCorrelations(correlations, degreesOfFreedom)),
        screensCorrelations: true,
        clusterMass: (drawing) => testClusterMass(study, drawing),
      };
    case 'relative':
      return {
        degreesOfFreedom,
        tests: ofCorrelations(study, (correlations) => testAgainstMean(correlations, precision)),
        screensCorrelations: false,
        clusterMass: null,
      };
    case 'trend':
      return columnMethods(study, interaction(study, question.contrast));
    case 'group-difference':
    case 'adjusted-difference':
      return columnMethods(study, fisherDifference(study, question.groups));
  }
}

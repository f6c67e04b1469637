import type { Evidence, PlaceSet } from '../../contract/findings';
import type { StudyDesign } from '../../contract/study';
import { pilotSquares } from '../../core/confirmation/cluster-mass';
import { batchMasses, testMaps, type ReadyTest } from '../../core/confirmation/confirming-test';
import type { TestMaps } from '../../core/inference/result-maps';
import { gatherEvidence } from '../../core/findings/resampling';
import type { Study } from '../../core/study/study';
import {
  checkCachedStudy,
  collectImages,
  measureChunks,
  standardiseChunks,
  sumChunks,
  surveyStudy,
} from '../cache-study';

export const STUDY_TASKS = {
  surveyStudy,
  collectImages,
  sumChunks,
  standardiseChunks,
  measureChunks,
  checkCachedStudy,

  gatherEvidence: (input: { study: Study; design: StudyDesign; sets: PlaceSet[] }): Evidence =>
    gatherEvidence(input.study, input.design, input.sets),

  pilotSquares: (input: { study: Study; seed: number; batch: number }): Float64Array =>
    pilotSquares(input.study, input.seed, input.batch),

  nullMasses: (input: { test: ReadyTest; batch: number; count: number }): number[] =>
    batchMasses(input.test, input.batch, input.count),

  testMaps: (input: { test: ReadyTest; masses: number[] }): TestMaps => testMaps(input.test, input.masses),
};

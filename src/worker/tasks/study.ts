import type { Evidence, PlaceSet } from '../../contract/findings';
import type { StudyDesign } from '../../contract/study';
import { gatherEvidence } from '../../core/findings/resampling';
import { nullMasses, pilotSquares, signedLogP } from '../../core/inference/cluster-mass';
import type { Study } from '../../core/study/study';
import { checkCachedStudy, collectImages, measureChunks, standardiseChunks, sumChunks, surveyStudy } from '../cache-study';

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

  nullMasses: (input: { study: Study; scale: Float32Array; seed: number; batch: number; count: number }): number[] =>
    nullMasses(input.study, input.scale, input.seed, input.batch, input.count),

  signedLogP: (input: { study: Study; scale: Float32Array; masses: number[] }): Float32Array =>
    signedLogP(input.study, input.scale, input.masses),
};

import type { StudyDesign } from '../../contract/study';
import type { SubjectPoint } from '../../contract/views';
import { nullMasses, pilotSquares, signedLogP } from '../../core/inference/cluster-mass';
import { composePublication, type PublicationSource } from '../../core/publish/compose';
import type { Study } from '../../core/study/study';
import { subjectMeans } from '../../core/study/subject-means';
import { checkCachedStudy, collectImages, measureChunks, standardiseChunks, surveyStudy } from '../cache-study';
import { loadStudy } from '../load-study';

export const STUDY_TASKS = {
  loadStudy,
  surveyStudy,
  collectImages,
  standardiseChunks,
  measureChunks,
  checkCachedStudy,

  clusterScatters: ({ study, source }: { study: Study; source: PublicationSource }): SubjectPoint[][] | null =>
    composePublication({ ...source, study }).scatters,

  subjectMeans: (input: { study: Study; design: StudyDesign; members: Int32Array }): SubjectPoint[] =>
    subjectMeans(input.study, input.design, input.members),

  pilotSquares: (input: { study: Study; seed: number; batch: number }): Float64Array =>
    pilotSquares(input.study, input.seed, input.batch),

  nullMasses: (input: { study: Study; scale: Float32Array; seed: number; batch: number; count: number }): number[] =>
    nullMasses(input.study, input.scale, input.seed, input.batch, input.count),

  signedLogP: (input: { study: Study; scale: Float32Array; masses: number[] }): Float32Array =>
    signedLogP(input.study, input.scale, input.masses),
};

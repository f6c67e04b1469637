import type { StudyDesign } from '../../contract/study';
import type { SubjectPoint } from '../../contract/views';
import { nullMasses, pilotSquares, signedLogP } from '../../core/inference/cluster-mass';
import type { Study } from '../../core/study/study';
import { subjectMeans } from '../../core/study/subject-means';
import { loadStudy } from '../load-study';

export const STUDY_TASKS = {
  loadStudy,

  subjectMeans: (input: { study: Study; design: StudyDesign; members: Int32Array }): SubjectPoint[] =>
    subjectMeans(input.study, input.design, input.members),

  pilotSquares: (input: { study: Study; seed: number; batch: number }): Float64Array =>
    pilotSquares(input.study, input.seed, input.batch),

  nullMasses: (input: { study: Study; scale: Float32Array; seed: number; batch: number; count: number }): number[] =>
    nullMasses(input.study, input.scale, input.seed, input.batch, input.count),

  signedLogP: (input: { study: Study; scale: Float32Array; masses: number[] }): Float32Array =>
    signedLogP(input.study, input.scale, input.masses),
};

import { checkCopiedStudy, collectImages, measureChunks, standardiseChunks, sumChunks, surveyStudy } from './fill';

export const WORKING_COPY_TASKS = {
  surveyStudy,
  collectImages,
  sumChunks,
  standardiseChunks,
  measureChunks,
  checkCopiedStudy,
};

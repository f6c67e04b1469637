import {
  checkCopiedStudy,
  collectImages,
  measureChunks,
  standardiseChunks,
  missingInChunks,
  sumChunks,
  surveyStudy,
} from './fill';

export const WORKING_COPY_TASKS = {
  surveyStudy,
  collectImages,
  missingInChunks,
  sumChunks,
  standardiseChunks,
  measureChunks,
  checkCopiedStudy,
};

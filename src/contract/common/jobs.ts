/** Long work besides runs. The window has at most one of each going. */
export const JOB_NAMES = ['compare', 'simulate', 'robustness', 'kernel', 'falff', 'export'] as const;
export type JobName = (typeof JOB_NAMES)[number];

/** How long work is followed and stopped. The share done runs from 0 to 1. */
export interface JobControl {
  signal?: AbortSignal;
  onProgress?(share: number): void;
}

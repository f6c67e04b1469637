export const STAGES = {
  load: 'Reading the images',
  scales: 'Separating the scales',
  sample: 'Fitting the model',
  permute: 'Confirming the clusters',
  report: 'Writing the results',
} as const;
export type Stage = keyof typeof STAGES;

export interface Progress {
  stage: Stage;
  /** Of the whole run, from 0 to 1. */
  share: number;
  /** Null until the pace is known. */
  secondsLeft: number | null;
  paused: boolean;
}

export function describeDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

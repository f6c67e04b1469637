import { z } from 'zod';

export const HELP_REQUESTS = {
  getNotices: z.null(),
  takeOpenRequest: z.null(),
};

export interface HelpResponses {
  /** The licences of all that ships with the app, as plain text. */
  getNotices: string;
  /** The folder of the project that the system asked the app to open, given once. */
  takeOpenRequest: string | null;
}

/** Tells the window that `takeOpenRequest` has something for it. */
export interface OpenRequested {
  type: 'openRequested';
}

export const HELP_REQUESTS = {};

export type HelpResponses = object;

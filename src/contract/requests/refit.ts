export const REFIT_REQUESTS = {};

export type RefitResponses = object;

export const COMPARE_REQUESTS = {};

export type CompareResponses = object;

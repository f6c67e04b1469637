export const REFIT_TASKS = {};

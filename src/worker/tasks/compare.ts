export const COMPARE_TASKS = {};

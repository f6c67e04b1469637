import { EXPORT_TASKS } from './export/tasks';
import { FALFF_TASKS } from './falff/tasks';
import { FOLLOW_UP_TASKS } from './follow-ups/tasks';
import { INPUT_TASKS } from './inputs/tasks';
import { RUN_TASKS } from './run/tasks';
import { SIMULATION_TASKS } from './simulation/tasks';
import { SCALE_TASKS } from './working-copy/scales';
import { WORKING_COPY_TASKS } from './working-copy/tasks';

export const TASKS = {
  ...INPUT_TASKS,
  ...SCALE_TASKS,
  ...WORKING_COPY_TASKS,
  ...RUN_TASKS,
  ...FOLLOW_UP_TASKS,
  ...SIMULATION_TASKS,
  ...FALFF_TASKS,
  ...EXPORT_TASKS,
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

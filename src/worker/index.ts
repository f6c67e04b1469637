// The Piscina entry. Every task takes and returns plain data.
import { toOutcome, type Outcome } from '../contract/common/problem';
import { TASKS, type TaskName } from './tasks';

export default function runTask({ name, input }: { name: TaskName; input: unknown }): Promise<Outcome<unknown>> {
  const tasks = TASKS as Record<TaskName, (input: unknown) => unknown>;
  return toOutcome(() => tasks[name](input));
}

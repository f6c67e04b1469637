// The Piscina entry. Every task takes and returns plain data.
import { toOutcome, type Outcome } from '../contract/common/problem';
import type { StopGate } from '../contract/common/stop-gate';
import { TASKS, type TaskName } from './tasks';
import { thread } from './zlib';

export default function runTask({
  name,
  input,
  gate,
}: {
  name: TaskName;
  input: unknown;
  gate: StopGate;
}): Promise<Outcome<unknown>> {
  thread.gate = gate;
  const tasks = TASKS as Record<TaskName, (input: unknown) => unknown>;
  return toOutcome(() => tasks[name](input));
}

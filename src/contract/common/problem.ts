import { z } from 'zod';

/** What a data check found. An error stops the analysis; a warning needs a look; a note records a choice. */
export const problemSchema = z.object({
  severity: z.enum(['error', 'warning', 'note']),
  file: z.string().optional(),
  cause: z.string(),
  remedy: z.string().optional(),
  /** Stands in for a cause that names subjects, in whatever is meant to be shared. */
  anonymous: z.string().optional(),
  /** A sentence for the methods text, where the check changed what is analysed. */
  methods: z.string().optional(),
  /** The choice that the window offers beside it. The remedy names that choice's flag. */
  offer: z.enum(['resample', 'flipAnalyze', 'surface', 'zeros', 'coverage']).optional(),
});
export type Problem = z.infer<typeof problemSchema>;

export function describeProblem({ file, cause, remedy }: Omit<Problem, 'severity'>): string {
  return [file === undefined ? '' : `${file}:`, cause, remedy].filter(Boolean).join(' ');
}

/** A fault in what the user gave us, as opposed to a fault of ours. */
export class InputError extends Error {
  readonly problem: Problem;

  constructor(problem: Omit<Problem, 'severity'>) {
    super(describeProblem(problem));
    this.problem = { ...problem, severity: 'error' };
  }
}

/** Errors lose their class between threads and processes, so input errors cross as values. */
export type Outcome<Value> = { ok: true; value: Value } | { ok: false; problem: Problem };

export async function toOutcome<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    if (error instanceof InputError) return { ok: false, problem: error.problem };
    throw error;
  }
}

export function fromOutcome<Value>(outcome: Outcome<Value>): Value {
  if (outcome.ok) return outcome.value;
  throw new InputError(outcome.problem);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

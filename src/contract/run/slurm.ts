// What a run asks of Slurm. It is stored with the run, in cluster/options.json.
import { z } from 'zod';

export const SLURM_FORMAT_VERSION = 1;

/** These stand in #SBATCH lines, which have no quoting to rely on, so each has a narrow form. Empty is Slurm's default. */
const nameSchema = z.string().regex(/^(\w[\w.,:@+-]{0,127})?$/, 'Use letters, digits and . , : @ + - _ only.');

function countSchema(most: number): z.ZodInt {
  const message = `Give a whole number from 1 to ${most}.`;
  return z.int(message).min(1, message).max(most, message);
}

export const slurmOptionsSchema = z.object({
  partition: nameSchema,
  account: nameSchema,
  time: z
    .string()
    .regex(/^(\d{1,3}-)?\d{1,5}(:[0-5]\d){0,2}$/, 'Give minutes, or a time such as 4:00:00 or 1-12:00:00.'),
  memory: z
    .string()
    .regex(/^([1-9]\d{0,6}[MGT]|none|)$/i, 'Give an amount with its unit, such as 8G or 500M, or none.'),
  threads: countSchema(999),
  /** Slurm allows arrays of this size unless it is told otherwise. */
  shards: countSchema(1000),
  /** False where Slurm has no job arrays. Each shard is then a job of its own. */
  arrays: z.boolean().default(true),
});
export type SlurmOptions = z.infer<typeof slurmOptionsSchema>;
/** Those that are typed. */
export type SlurmOptionName = Exclude<keyof SlurmOptions, 'arrays'>;

export const storedSlurmOptionsSchema = slurmOptionsSchema.extend({
  formatVersion: z.literal(SLURM_FORMAT_VERSION),
});

export const DEFAULT_SLURM_OPTIONS: SlurmOptions = {
  partition: '',
  account: '',
  time: '4:00:00',
  memory: '8G',
  threads: 4,
  shards: 16,
  arrays: true,
};

export const SLURM_OPTIONS: Record<SlurmOptionName, { label: string; help: string }> = {
  partition: { label: 'Partition', help: "The queue to use, if not Slurm's default." },
  account: { label: 'Account', help: 'The account to charge, if not your default.' },
  time: { label: 'Time limit', help: 'For each job, as hours:minutes:seconds.' },
  memory: { label: 'Memory', help: 'For each job, such as 8G, or none to leave it to Slurm.' },
  threads: { label: 'Threads', help: 'Cores for each job.' },
  shards: { label: 'Shards', help: 'How many jobs share the work.' },
};
export const SLURM_OPTION_NAMES = Object.keys(SLURM_OPTIONS) as SlurmOptionName[];

/** An option from what the user typed, or what is wrong with that. */
export function parseSlurmOption(name: SlurmOptionName, text: string): { value: string | number } | { fault: string } {
  const typed = typeof DEFAULT_SLURM_OPTIONS[name] === 'number' ? Number(text) : text.trim();
  const result = slurmOptionsSchema.shape[name].safeParse(typed);
  return result.success ? { value: result.data } : { fault: result.error.issues[0].message };
}

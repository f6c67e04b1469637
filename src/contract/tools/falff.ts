import { z } from 'zod';
import { problemSchema, type Problem } from '../common/problem';

export const FALFF_FORMAT_VERSION = 1;

/** In Hz, both ends included. */
export const bandSchema = z.object({ low: z.number(), high: z.number() });
export type Band = z.infer<typeof bandSchema>;
export const DEFAULT_BAND: Band = { low: 0.01, high: 0.08 };

export const falffOptionsSchema = z.object({
  band: bandSchema,
  /** In seconds, for every series. Null to take each sidecar's or header's. */
  repetitionTime: z.number().nullable(),
});
export type FalffOptions = z.infer<typeof falffOptionsSchema>;

/** What a file's header and its sidecar say. */
export interface Series {
  path: string;
  volumeCount: number;
  repetitionTime: number | null;
  timeUnitStated: boolean;
  /** The JSON file that gives the series' repetition time. The time is null if the file cannot be read. */
  sidecar?: { path: string; repetitionTime: number | null };
}

/** Saved beside each map. */
export const falffRecordSchema = z.object({
  formatVersion: z.literal(FALFF_FORMAT_VERSION),
  software: z.object({ name: z.string(), version: z.string() }),
  method: z.string(),
  source: z.object({ path: z.string(), bytes: z.number(), modified: z.string(), sha256: z.string() }),
  volumes: z.int(),
  repetitionTime: z.number(),
  repetitionTimeFrom: z.enum(['header', 'user', 'sidecar']),
  /** The file that the repetition time came from, if from a sidecar. */
  sidecar: z.string().optional(),
  band: bandSchema,
  frequenciesInBand: z.int(),
  frequenciesInAll: z.int(),
  /** Those that have a value; the others are 0. */
  voxels: z.int(),
  meanFalff: z.number(),
  warnings: z.array(problemSchema),
});
export type FalffRecord = z.infer<typeof falffRecordSchema>;

export interface FalffOutcome {
  folder: string;
  /** `kept` if the map was already there, made from the same file in the same way. */
  maps: { series: string; map: string; meanFalff: number; kept: boolean }[];
  /** An error for each series that gave no map, and warnings. */
  problems: Problem[];
}

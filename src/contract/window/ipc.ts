// Everything that crosses between the window and the main process.
import { z } from 'zod';
import { settingsSchema } from '../analysis/settings';
import { JOB_NAMES } from '../common/jobs';
import type { Outcome } from '../common/problem';
import { dataSetupSchema, runOrderSchema } from '../project/project';
import { findingsRuleSchema, placeSetSchema, type Evidence } from '../run/findings';
import { atlasProbabilitySchema } from '../study/atlas';
import type { Volume } from '../study/space';
import { exportRequestSchema, type ExportPreview } from '../tools/export';
import { COMPARE_REQUESTS, type CompareResponses } from './requests/compare';
import { DATA_REQUESTS, type DataResponses } from './requests/data';
import { HELP_REQUESTS, type HelpResponses } from './requests/help';
import { ROBUSTNESS_REQUESTS, type RobustnessResponses } from './requests/robustness';
import { SLURM_REQUESTS, type SlurmResponses } from './requests/slurm';
import {
  THEMES,
  type AppEvent,
  type AppView,
  type FilesView,
  type FirstMap,
  type ProjectView,
  type ResultsView,
} from './views';

const nothing = z.null();
const run = z.int().min(1);

export const REQUESTS = {
  getApp: nothing,
  setTheme: z.enum(THEMES),
  /** Null for as many as there may be. */
  setThreads: z.int().min(1).nullable(),
  copyText: z.string().max(1e6),
  getTemplate: nothing,

  newProject: nothing,
  /** A recent project's folder, or null to ask. */
  openProject: z.string().nullable(),
  openDemo: z.literal('surface').nullable(),
  closeProject: nothing,
  getProject: nothing,
  saveProject: z.object({ folder: z.string(), data: dataSetupSchema, settings: settingsSchema }),
  relink: nothing,
  lookAtFiles: nothing,

  ...DATA_REQUESTS,
  ...COMPARE_REQUESTS,
  ...ROBUSTNESS_REQUESTS,
  ...SLURM_REQUESTS,
  ...HELP_REQUESTS,
  cancelJob: z.enum(JOB_NAMES),

  startRun: runOrderSchema,
  getFirstMap: run,
  pauseRun: run,
  resumeRun: run,
  cancelRun: run,
  renameRun: z.object({ run, name: z.string().max(200) }),
  deleteRun: run,
  saveRule: z.object({ run, rule: findingsRuleSchema }),

  getResults: run,
  getEvidence: z.object({ run, sets: z.array(placeSetSchema) }),
  confirmAgain: run,
  runAgain: run,
  askRelative: run,
  pickAtlas: nothing,
  clearAtlas: nothing,
  setAtlasProbability: atlasProbabilitySchema,
  previewExport: exportRequestSchema.extend({ item: z.string().nullable() }),
  copyTable: exportRequestSchema.extend({ item: z.string() }),
  exportAll: exportRequestSchema,
  showExport: nothing,
  exportSubjects: exportRequestSchema,
  showRun: z.object({ run, what: z.enum(['folder', 'report']) }),
};

export type Method = keyof typeof REQUESTS;
export type Request<Name extends Method> = z.infer<(typeof REQUESTS)[Name]>;

type AreaResponses = DataResponses & CompareResponses & RobustnessResponses & SlurmResponses & HelpResponses;

/** Where a dialog is involved, null means that the user dismissed it. */
export interface Responses extends Omit<Record<Method, unknown>, keyof AreaResponses>, AreaResponses {
  getApp: AppView;
  getTemplate: Volume;
  newProject: ProjectView | null;
  openProject: ProjectView | null;
  openDemo: ProjectView | null;
  closeProject: boolean;
  getProject: ProjectView | null;
  relink: ProjectView | null;
  lookAtFiles: FilesView;
  startRun: number;
  /** Null if the images could not be read, or another study took their place. */
  getFirstMap: FirstMap | null;
  getResults: ResultsView;
  /** Null if a request for another study took its place. */
  getEvidence: Evidence | null;
  confirmAgain: number;
  runAgain: number;
  askRelative: number;
  pickAtlas: boolean;
  previewExport: ExportPreview | null;
  /** Where it was written. */
  exportAll: string | null;
  exportSubjects: string | null;
}

/** `window.tcgp` */
export interface Bridge {
  invoke<Name extends Method>(method: Name, request: Request<Name>): Promise<Outcome<Responses[Name]>>;
  /** Gives dropped files' paths, and lets the main process read them. A page cannot forge such a file. */
  grantDropped(files: File[]): Promise<string[]>;
  onEvent(listener: (event: AppEvent) => void): void;
}

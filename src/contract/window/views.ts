// What the main process shows the window. None of it is stored.
import type { Circumstances, RerunName } from '../analysis/analysis';
import type { Model, Settings } from '../analysis/settings';
import type { JobName } from '../common/jobs';
import type { Problem } from '../common/problem';
import type { DataSetup } from '../project/project';
import type { Evidence, FindingsRule } from '../run/findings';
import type { ResultMaps } from '../run/maps';
import type { Progress } from '../run/progress';
import type { RunRecord, Trace } from '../run/run';
import type { Coverage } from '../study/atlas';
import type { Mask, Volume } from '../study/space';
import type { StudySummary } from '../study/study';

export const THEMES = ['system', 'light', 'dark'] as const;
export type Theme = (typeof THEMES)[number];

export interface AppView {
  version: string;
  theme: Theme;
  recent: { folder: string; name: string; present: boolean }[];
  threads: { inUse: number; most: number };
  /** The computer that serves the window to a browser. Null in the desktop app. */
  serverName: string | null;
}

export type RunState = 'queued' | 'running' | 'paused' | 'stopped' | 'failed' | 'finished';

/** One thing that defines a run: "Adjusted for", "age and sex", and in a title "adjusted for age and sex". */
export interface RunFact {
  topic: string;
  text: string;
  brief: string;
}

export interface RunView {
  number: number;
  /** The user's name for it, if it has one, and what tells it from the project's other runs. */
  name: string | null;
  title: string;
  facts: RunFact[];
  /** False if it was never started, or its folder has been removed. */
  hasFiles: boolean;
  created: string;
  state: RunState;
  subjectCount: number;
  circumstances: Circumstances;
  settings: Settings;
  failure: Problem | null;
}

export interface ProjectView {
  folder: string;
  name: string;
  /** A folder from the command line: one run, and nothing to edit. */
  standalone: boolean;
  data: DataSetup;
  settings: Settings;
  runs: RunView[];
  missingFiles: string[];
}

/** The files that the open project's set-up reads. */
export interface FilesView {
  missing: string[];
  /** Since they were last looked at. */
  changed: string[];
  /** Whether the project's own folder has been moved or deleted. */
  projectLost: boolean;
}

export interface CheckView {
  summary: StudySummary;
  mask: Mask;
  /** How many subjects have data at each of its places. Null if all have everywhere. */
  subjectCounts: Int32Array | null;
  /** The codes of the atlas regions in the mask. */
  regions: string[];
  model: Model;
  problems: Problem[];
  /** Null outside MNI space. */
  coverage: Coverage | null;
  seconds: number;
  bytes: number;
  threads: number;
  installedBytes: number;
}

export interface LabelsView {
  atlas: string;
  own: boolean;
  /** The least probability for a label, if the project's own atlas is probabilistic. */
  probability: number | null;
  /** What does not fit in the project's own atlas. */
  problems: Problem[];
  labels: Int32Array;
  regionNames: [number, string][];
}

export interface ResultsView {
  record: RunRecord;
  mask: Mask;
  maps: ResultMaps;
  traces: Trace[];
  labels: LabelsView | null;
  /** Why the user's own atlas could not be used. */
  atlasProblem: Problem | null;
  /** Null outside MNI space. */
  brodmann: Volume | null;
  evidence: Evidence;
  /** As the user last left it. */
  rule: FindingsRule;
  command: string;
  rerunCommands: Record<RerunName, string>;
}

export type Screen = 'data' | 'analysis' | 'progress' | 'results' | 'robustness' | 'export';
/** Screens that need no project. */
export type Tool = 'simulate' | 'falff' | 'help';
export type MenuCommand =
  'new' | 'open' | 'demo' | 'close' | 'run' | 'locate' | 'shortcuts' | 'threads' | Screen | Tool;

/** What a run shows before anything is fitted. */
export interface FirstMap {
  mask: Mask;
  isMni: boolean;
  plain: Float32Array;
}

export type AppEvent =
  | { type: 'runs'; folder: string; runs: RunView[] }
  | { type: 'progress'; run: number; progress: Progress }
  | { type: 'fitting'; run: number; mask: Mask; isMni: boolean }
  | { type: 'block'; run: number; members: Int32Array; correlations: Float32Array }
  | { type: 'job'; name: JobName; share: number }
  | { type: 'menu'; command: MenuCommand };

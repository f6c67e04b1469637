import type { AppEvent, Theme } from '../../../contract/views';

export interface FileQuestion {
  title: string;
  kind: 'folder' | 'file' | 'files';
  /** Without the dot. */
  extensions?: string[];
}

/** What the services need of the desktop. Electron supplies it, and so can a test. */
export interface Host {
  readonly preferencesFile: string;
  /** Where new projects are suggested, and the demo is put. */
  readonly projectsFolder: string;
  /** Empty if the dialog is dismissed. */
  choose(question: FileQuestion): Promise<string[]>;
  chooseNewPath(title: string, suggestion: string): Promise<string | null>;
  confirm(question: { message: string; detail: string; action: string }): Promise<boolean>;
  /** Opens a file or folder in the program that the system has for it. */
  open(path: string): Promise<void>;
  copy(content: { text: string; html?: string }): void;
  /** The file or folder that the system has asked the app to open, given once. */
  takeOpenRequest?(): string | null;
  applyTheme(theme: Theme): void;
  emit(event: AppEvent): void;
}

import type { Copied, FileQuestion, Question } from '../../contract/window/questions';
import type { AppEvent, Theme } from '../../contract/window/views';

export const PREFERENCES_FILE = 'tcgp-preferences.json';

/** What the services need of the desktop. Electron supplies it, and so does the server through its page. */
export interface Host {
  readonly preferencesFile: string;
  /** Where new projects are suggested, and the demo is put. */
  readonly projectsFolder: string;
  /** The computer's name, if the window may be on another. */
  readonly serverName?: string;
  /** Empty if the dialog is dismissed. */
  choose(question: FileQuestion): Promise<string[]>;
  /** For a folder, by default. The name of a file that exists is given only once the user has agreed to replace it. */
  chooseNewPath(title: string, suggestion: string, kind?: 'folder' | 'file'): Promise<string | null>;
  confirm(question: Question): Promise<boolean>;
  /** Opens a file or folder in the program that the system has for it. */
  open(path: string): Promise<void>;
  copy(content: Copied): Promise<void>;
  /** The file or folder that the system has asked the app to open, given once. */
  takeOpenRequest?(): string | null;
  applyTheme(theme: Theme): void;
  emit(event: AppEvent): void;
}

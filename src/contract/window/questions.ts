// What the services ask of the user, in the system's dialogs or in a browser's page.
export interface FileQuestion {
  title: string;
  kind: 'folder' | 'file' | 'files';
  /** Without the dot. */
  extensions?: string[];
}

/** Each button says what it does. */
export interface Question {
  message: string;
  detail: string;
  action: string;
  /** The button that changes nothing. */
  refusal: string;
}

export interface Copied {
  text: string;
  html?: string;
}

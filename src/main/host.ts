import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import {
  app,
  clipboard,
  ClipboardItem,
  dialog,
  nativeTheme,
  shell,
  type BrowserWindow,
  type OpenDialogOptions,
} from 'electron';
import { InputError } from '../contract/common/problem';
import { CHANNELS } from '../contract/window/channels';
import type { Copied, FileQuestion } from '../contract/window/questions';
import { PREFERENCES_FILE, type Host } from '../services/desktop/host';
import { activityReporter } from './activity';
import type { OpenRequests } from './open-requests';

const PROPERTIES: Record<FileQuestion['kind'], OpenDialogOptions['properties']> = {
  folder: ['openDirectory', 'createDirectory'],
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
};

/** Electron's clipboard took a plain record until it took the web's items. */
async function copy({ text, html }: Copied): Promise<void> {
  if (html === undefined) await clipboard.writeText(text);
  else if (ClipboardItem as typeof ClipboardItem | undefined)
    await clipboard.write([new ClipboardItem({ 'text/plain': text, 'text/html': html })]);
  else (clipboard as unknown as { write(content: { text: string; html: string }): void }).write({ text, html });
}

/** Electron throws if the system cannot say where Documents is, as when it is redirected to a drive that is away. */
function projectsFolder(): string {
  try {
    const documents = app.getPath('documents');
    return existsSync(documents) ? documents : homedir();
  } catch {
    return homedir();
  }
}

export function createHost(window: BrowserWindow, openRequests?: OpenRequests): Host {
  const reportActivity = activityReporter(window);
  let lastFolder: string | undefined;
  return {
    preferencesFile: join(app.getPath('userData'), PREFERENCES_FILE),
    get projectsFolder() {
      return projectsFolder();
    },

    async choose({ title, kind, extensions }) {
      const filters = extensions && [
        { name: extensions.join(', '), extensions },
        { name: 'All files', extensions: ['*'] },
      ];
      // macOS shows the message where other systems show the title.
      const options = { title, message: title, filters, properties: PROPERTIES[kind], defaultPath: lastFolder };
      const { canceled, filePaths } = await dialog.showOpenDialog(window, options);
      if (canceled || filePaths.length === 0) return [];
      lastFolder = dirname(filePaths[0]);
      return filePaths;
    },

    async chooseNewPath(title, defaultPath, kind = 'folder') {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title,
        message: title,
        defaultPath,
        buttonLabel: kind === 'file' ? 'Save' : 'Create',
        // Windows and macOS always ask before a file is replaced, and Linux only if it is told to.
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled || !filePath ? null : filePath;
    },

    async confirm({ message, detail, action, refusal }) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'question',
        message,
        detail,
        buttons: [refusal, action],
        defaultId: 0,
        cancelId: 0,
        // Or Windows draws them as links, one above the other.
        noLink: true,
      });
      return response === 1;
    },

    async open(file) {
      const complaint = await shell.openPath(file);
      if (complaint) throw new InputError({ file, cause: `The system could not open this: ${complaint}` });
    },

    copy,
    takeOpenRequest: () => openRequests?.take() ?? null,
    applyTheme: (theme) => void (nativeTheme.themeSource = theme),

    emit(event) {
      if (window.isDestroyed()) return;
      reportActivity(event);
      window.webContents.send(CHANNELS.event, event);
    },
  };
}

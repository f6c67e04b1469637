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
import { CHANNELS } from '../../contract/channels';
import { InputError } from '../../contract/problem';
import type { FileQuestion, Host } from '../services/desktop/host';
import { activityReporter } from './activity';
import type { OpenRequests } from './open-requests';

const PROPERTIES: Record<FileQuestion['kind'], OpenDialogOptions['properties']> = {
  folder: ['openDirectory'],
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
};

/** Electron's clipboard took a plain record until it took the web's items. */
async function copy({ text, html }: { text: string; html?: string }): Promise<void> {
  if (html === undefined) await clipboard.writeText(text);
  else if (ClipboardItem as typeof ClipboardItem | undefined)
    await clipboard.write([new ClipboardItem({ 'text/plain': text, 'text/html': html })]);
  else (clipboard as unknown as { write(content: { text: string; html: string }): void }).write({ text, html });
}

export function createHost(window: BrowserWindow, openRequests?: OpenRequests): Host {
  const reportActivity = activityReporter(window);
  let lastFolder: string | undefined;
  return {
    preferencesFile: join(app.getPath('userData'), 'tcgp-preferences.json'),
    projectsFolder: app.getPath('documents'),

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

    async chooseNewPath(title, defaultPath) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title,
        message: title,
        defaultPath,
        buttonLabel: 'Create',
        properties: ['createDirectory'],
      });
      return canceled || !filePath ? null : filePath;
    },

    async confirm({ message, detail, action }) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'question',
        message,
        detail,
        buttons: ['Keep running', action],
        cancelId: 0,
      });
      return response === 1;
    },

    async open(file) {
      const complaint = await shell.openPath(file);
      if (complaint) throw new InputError({ file, cause: `The system could not open this: ${complaint}` });
    },

    copy: (content) => void copy(content),
    takeOpenRequest: () => openRequests?.take() ?? null,
    applyTheme: (theme) => void (nativeTheme.themeSource = theme),

    emit(event) {
      if (window.isDestroyed()) return;
      reportActivity(event);
      window.webContents.send(CHANNELS.event, event);
    },
  };
}

// What the shell asks of Electron, on desktops that the tests cannot have.
import { EventEmitter } from 'node:events';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { app, BrowserWindow, dialog, screen } from 'electron';
import { expect, test, vi } from 'vitest';
import { createHost } from '../../src/main/host';
import { createWindow } from '../../src/main/window';
import { scratchFolders } from '../support/scratch';

vi.mock('electron', () => ({
  app: { getPath: vi.fn(() => 'profile') },
  dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn() },
  screen: { getPrimaryDisplay: vi.fn() },
  nativeImage: { createFromPath: () => ({ resize: vi.fn() }) },
  BrowserWindow: vi.fn(
    class {
      once = vi.fn();
      show = vi.fn();
      isVisible = () => false;
      webContents = new EventEmitter();
    },
  ),
}));

const scratch = scratchFolders();

test('projects go to Documents, or to the home folder if that is unknown or away', () => {
  const documents = scratch();
  const folderWith = (find) => {
    app.getPath.mockImplementation((name) => (name === 'documents' ? find() : 'profile'));
    return createHost({}).projectsFolder;
  };
  const unknown = () => {
    throw new Error("Failed to get 'documents' path");
  };
  expect([() => documents, () => join(documents, 'away'), unknown].map(folderWith)).toEqual([
    documents,
    homedir(),
    homedir(),
  ]);
});

test.each([
  [1366, 728],
  [1280, 600],
  [1093, 574],
])('the window fits where the screen leaves %i by %i', (width, height) => {
  screen.getPrimaryDisplay.mockReturnValue({ workAreaSize: { width, height } });
  createWindow({ root: '.' });
  const [asked] = BrowserWindow.mock.lastCall;
  expect(Math.max(asked.width, asked.minWidth)).toBeLessThanOrEqual(width);
  expect(Math.max(asked.height, asked.minHeight)).toBeLessThanOrEqual(height);
  expect(asked.minHeight).toBeLessThanOrEqual(600);
});

test('the window is shown once it has loaded, even if it is never said to be ready', () => {
  screen.getPrimaryDisplay.mockReturnValue({ workAreaSize: { width: 1920, height: 1080 } });
  const window = createWindow({ root: '.' });
  expect(window.show).not.toHaveBeenCalled();
  window.webContents.emit('did-finish-load');
  expect(window.show).toHaveBeenCalledOnce();
});

test('a folder can be made while one is chosen, and saving asks before it replaces', async () => {
  const host = createHost({});
  dialog.showOpenDialog.mockResolvedValue({ canceled: true, filePaths: [] });
  dialog.showSaveDialog.mockResolvedValue({ canceled: true });
  expect(await host.choose({ title: 'Maps', kind: 'folder' })).toEqual([]);
  expect(await host.chooseNewPath('Values', 'values.csv', 'file')).toBeNull();
  expect(dialog.showOpenDialog.mock.lastCall[1].properties).toContain('createDirectory');
  expect(dialog.showSaveDialog.mock.lastCall[1].properties).toContain('showOverwriteConfirmation');
});

test("a question's buttons are its own, and both Enter and Escape change nothing", async () => {
  const question = { message: 'Replace?', detail: '', action: 'Replace', refusal: 'Keep the existing files' };
  const press = (which) => {
    dialog.showMessageBox.mockImplementation(async (_, options) => ({ response: which(options) }));
    return createHost({}).confirm(question);
  };
  const button = (label) => press(({ buttons }) => buttons.indexOf(label));
  expect([await button(question.action), await button(question.refusal)]).toEqual([true, false]);
  expect([await press(({ defaultId }) => defaultId), await press(({ cancelId }) => cancelId)]).toEqual([false, false]);
  expect(dialog.showMessageBox.mock.lastCall[1]).toMatchObject({ buttons: { length: 2 }, noLink: true });
});

import { ipcMain, type BrowserWindow, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import { CHANNELS } from '../contract/window/channels';
import type { Api } from '../services/desktop/api';
import type { Grants } from '../services/desktop/grants';
import { START_URL } from './security';

/** The only listeners on IPC. They answer the window's own top frame and nothing else, not even the viewer's. */
export function openGateway(window: BrowserWindow, api: Api, grants: Grants): void {
  const requireOurPage = ({ sender, senderFrame }: IpcMainInvokeEvent): void => {
    if (sender !== window.webContents || senderFrame !== sender.mainFrame || senderFrame.url !== START_URL) {
      throw new Error('Unknown sender.');
    }
  };
  ipcMain.handle(CHANNELS.request, (event, method: unknown, request: unknown) => {
    requireOurPage(event);
    return api(method, request);
  });
  ipcMain.handle(CHANNELS.dropped, (event, paths: unknown) => {
    requireOurPage(event);
    return grants.add(z.array(z.string().min(1)).parse(paths));
  });
}

import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS } from '../contract/window/channels';
import type { Bridge } from '../contract/window/ipc';
import type { AppEvent } from '../contract/window/views';

/** Empty for a file that a script made. Before version 29, Electron put the path on the file itself. */
function pathOf(file: File): string {
  if (webUtils as typeof webUtils | undefined) return webUtils.getPathForFile(file);
  return file instanceof File && 'path' in file ? String(file.path) : '';
}

const bridge: Bridge = {
  invoke: (method, request) => ipcRenderer.invoke(CHANNELS.request, method, request),
  grantDropped: (files) => ipcRenderer.invoke(CHANNELS.dropped, files.map(pathOf).filter(Boolean)),
  onEvent: (listener) => void ipcRenderer.on(CHANNELS.event, (_, event: AppEvent) => listener(event)),
};

contextBridge.exposeInMainWorld('tcgp', bridge);

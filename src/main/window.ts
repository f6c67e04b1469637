import { join } from 'node:path';
import { BrowserWindow, nativeImage, screen } from 'electron';
import { PRODUCT, type Installation } from '../services/system/installation';

export function createWindow({ root }: Installation): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: PRODUCT.name,
    // Other systems take the icon from the program's file.
    ...(process.platform === 'linux' && {
      icon: nativeImage.createFromPath(join(root, 'resources/icon.png')).resize({ width: 128 }),
    }),
    width: Math.min(1360, room.width),
    height: Math.min(880, room.height),
    minWidth: Math.min(1100, room.width),
    minHeight: Math.min(600, room.height),
    show: false,
    webPreferences: {
      preload: join(root, 'out/preload/index.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  // On Wayland a hidden window may never be painted, and then it is never said to be ready.
  const show = (): void => {
    if (!window.isVisible()) window.show();
  };
  window.once('ready-to-show', show);
  window.webContents.once('did-finish-load', show);
  return window;
}

import { join } from 'node:path';
import { BrowserWindow, nativeImage } from 'electron';
import { PRODUCT, type Installation } from '../services/installation';

export function createWindow({ root }: Installation): BrowserWindow {
  const window = new BrowserWindow({
    title: PRODUCT.name,
    // Other systems take the icon from the program's file.
    ...(process.platform === 'linux' && {
      icon: nativeImage.createFromPath(join(root, 'resources/icon.png')).resize({ width: 128 }),
    }),
    width: 1360,
    height: 880,
    minWidth: 1100,
    minHeight: 700,
    show: false,
    webPreferences: {
      preload: join(root, 'out/preload/index.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  return window;
}

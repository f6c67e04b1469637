import { app, Menu, type MenuItemConstructorOptions } from 'electron';
import { COMMANDS } from '../contract/window/commands';
import type { MenuCommand } from '../contract/window/views';
import { PRODUCT } from '../services/system/installation';

export function installMenu(send: (command: MenuCommand) => void): void {
  const item = (id: MenuCommand): MenuItemConstructorOptions => {
    const { label, key } = COMMANDS[id];
    return { id, label, accelerator: key === 'F1' ? key : key && `CmdOrCtrl+${key}`, click: () => send(id) };
  };
  const line: MenuItemConstructorOptions = { type: 'separator' };
  const mac = process.platform === 'darwin';
  app.setAboutPanelOptions({
    applicationName: PRODUCT.name,
    applicationVersion: PRODUCT.version,
    copyright: 'For research, not for clinical use.',
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(mac ? [{ role: 'appMenu' } as const] : []),
      {
        label: '&File',
        submenu: [
          item('new'),
          item('open'),
          item('demo'),
          line,
          item('run'),
          item('locate'),
          line,
          item('close'),
          ...(mac ? [] : [{ role: 'quit' } as const]),
        ],
      },
      { role: 'editMenu' },
      {
        label: '&View',
        submenu: [
          item('data'),
          item('analysis'),
          item('progress'),
          item('results'),
          item('export'),
          item('robustness'),
          line,
          { role: 'resetZoom' },
          { role: 'zoomIn' },
          { role: 'zoomOut' },
          { role: 'togglefullscreen' },
          ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' } as const]),
        ],
      },
      { label: '&Tools', submenu: [item('simulate'), item('falff'), line, item('threads')] },
      {
        role: 'help',
        submenu: [item('help'), item('shortcuts'), { role: 'about' }],
      },
    ]),
  );
}

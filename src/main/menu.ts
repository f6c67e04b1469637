import { app, Menu, type MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '../contract/window/views';
import { PRODUCT } from '../services/system/installation';

export function installMenu(send: (command: MenuCommand) => void): void {
  const item = (label: string, id: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    id,
    label,
    accelerator,
    click: () => send(id),
  });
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
          item('New Project…', 'new', 'CmdOrCtrl+N'),
          item('Open…', 'open', 'CmdOrCtrl+O'),
          item('Try the Demo Study', 'demo'),
          line,
          item('Run Analysis', 'run', 'CmdOrCtrl+Enter'),
          item('Locate Files…', 'locate'),
          line,
          item('Close Project', 'close', 'CmdOrCtrl+W'),
          ...(mac ? [] : [{ role: 'quit' } as const]),
        ],
      },
      { role: 'editMenu' },
      {
        label: '&View',
        submenu: [
          item('Data', 'data', 'CmdOrCtrl+1'),
          item('Analysis', 'analysis', 'CmdOrCtrl+2'),
          item('Progress', 'progress', 'CmdOrCtrl+3'),
          item('Results', 'results', 'CmdOrCtrl+4'),
          item('Export', 'export', 'CmdOrCtrl+5'),
          item('Compare', 'robustness', 'CmdOrCtrl+6'),
          line,
          { role: 'resetZoom' },
          { role: 'zoomIn' },
          { role: 'zoomOut' },
          { role: 'togglefullscreen' },
          ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' } as const]),
        ],
      },
      { label: '&Tools', submenu: [item('Simulate and Estimate Power', 'simulate'), item('Make fALFF Maps', 'falff')] },
      {
        role: 'help',
        submenu: [
          item('Manual', 'help', 'F1'),
          item('Keyboard Shortcuts', 'shortcuts', 'CmdOrCtrl+/'),
          { role: 'about' },
        ],
      },
    ]),
  );
}

import { join } from 'node:path';
import { app } from 'electron';
import { createApi } from '../services/desktop/api';
import { Session } from '../services/desktop/session';
import { Installation } from '../services/installation';
import { openGateway } from './gateway';
import { createHost } from './host';
import { installMenu } from './menu';
import { lockDown, prepareLockDown, START_URL } from './security';
import { createWindow } from './window';

async function start(): Promise<void> {
  await app.whenReady();
  const installation = new Installation(join(__dirname, '../..'));
  lockDown(installation);
  const window = createWindow(installation);
  const host = createHost(window);
  const session = new Session(installation, host);
  void session.preferences.read().then(({ theme }) => host.applyTheme(theme));
  openGateway(window, createApi(session), session.grants);
  installMenu((command) => host.emit({ type: 'menu', command }));

  window.on('close', (event) => {
    event.preventDefault();
    void session.close().then((closed) => closed && window.destroy());
  });
  app.on('window-all-closed', () => app.quit());
  app.on('second-instance', () => window.show());
  await window.loadURL(START_URL);
}

// One instance, so that two windows cannot save over each other's project.
if (app.requestSingleInstanceLock()) {
  prepareLockDown();
  void start();
} else {
  app.quit();
}

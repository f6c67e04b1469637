import { join } from 'node:path';
import { app } from 'electron';
import { CHANNELS } from '../contract/window/channels';
import type { OpenRequested } from '../contract/window/requests/help';
import { createApi } from '../services/desktop/api';
import { prepareToQuit } from '../services/desktop/quit';
import { Session } from '../services/desktop/session';
import { Installation } from '../services/system/installation';
import { openGateway } from './gateway';
import { createHost } from './host';
import { installMenu } from './menu';
import { OpenRequests } from './open-requests';
import { lockDown, prepareLockDown, START_URL } from './security';
import { createWindow } from './window';

async function start(openRequests: OpenRequests): Promise<void> {
  await app.whenReady();
  const installation = new Installation(join(__dirname, '../..'));
  lockDown(installation);
  const window = createWindow(installation);
  const host = createHost(window, openRequests);
  const session = new Session(installation, host);
  void session.preferences.read().then(({ theme }) => host.applyTheme(theme));
  openGateway(window, createApi(session), session.grants);
  installMenu((command) => host.emit({ type: 'menu', command }));

  let closing: Promise<unknown> | undefined;
  window.on('close', (event) => {
    event.preventDefault();
    closing ??= prepareToQuit(session)
      .then((agreed) => agreed && window.destroy())
      .finally(() => (closing = undefined));
  });
  app.on('window-all-closed', () => app.quit());
  openRequests.onRequest = () => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.show();
    window.webContents.send(CHANNELS.event, { type: 'openRequested' } satisfies OpenRequested);
  };
  await window.loadURL(START_URL);
}

const openRequests = new OpenRequests();
// One instance, so that two windows cannot save over each other's project.
if (openRequests.listen()) {
  prepareLockDown();
  void start(openRequests);
} else {
  app.quit();
}

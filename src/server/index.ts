// The window in a browser: the same page and services as Electron's, with a web socket between them.
import { resolve } from 'node:path';
import { fromOutcome } from '../contract/common/problem';
import { SERVER_REQUESTS } from '../contract/window/served';
import { checkedApi, createApi } from '../services/desktop/api';
import { projectFolderOf } from '../services/desktop/help-handlers';
import { stopWork } from '../services/desktop/quit';
import { Session } from '../services/desktop/session';
import type { Installation } from '../services/system/installation';
import { Calls } from './calls';
import { FileLinks } from './file-links';
import { Gateway } from './gateway';
import { Secret } from './guards';
import { createHost } from './host';
import { createHttpServer } from './http';
import { listenOnPort, listenOnSocket, LOOPBACK } from './listen';
import { promptHandlers, type ServerHandlers } from './prompt-handlers';
import { Prompts } from './prompts';
import { Recap } from './recap';

/** For the near end of a tunnel to a socket. */
const TUNNEL_PORT = 8247;

export interface ServeOptions {
  project?: string;
  port?: number;
  socket?: string;
}

export interface Serving {
  /** With the token after its #, a part that a browser sends to no one. */
  address: string;
  /** What `ssh -L` takes. */
  forwarding: string;
  /** Settles when the first page has connected. */
  visited: Promise<void>;
  /** Whether work is going, or a page is connected. */
  inUse(): boolean;
  /** Finished parts of the work are kept. */
  stop(): Promise<void>;
}

export async function serve(installation: Installation, options: ServeOptions): Promise<Serving> {
  const [token, prompts, links, recap] = [new Secret(), new Prompts(), new FileLinks(), new Recap()];
  const host = createHost(prompts, links, (event) => {
    recap.note(event);
    gateway.emit(event);
  });
  const session = new Session(installation, host);
  const windowApi = createApi(session);
  const handlers: ServerHandlers = {
    ...promptHandlers(prompts, links),
    showProject: () => host.open(session.current.project.path),
    getLeftJobs: () => calls.leftJobs(),
    async catchUp() {
      // It fails if no project is open, and there are then no runs to tell of.
      await windowApi('refreshRuns', null);
      for (const event of recap.events) gateway.emit(event);
    },
  };
  const serverApi = checkedApi(SERVER_REQUESTS, handlers);
  const calls = new Calls((method, request) =>
    (Object.hasOwn(SERVER_REQUESTS, String(method)) ? serverApi : windowApi)(method, request),
  );
  const http = createHttpServer(installation, links);
  const gateway = new Gateway(http, token, calls, prompts);

  if (options.project !== undefined) {
    const [folder] = session.grants.add([await projectFolderOf(resolve(options.project))]);
    fromOutcome(await windowApi('openProject', folder));
  }
  const socket = options.socket === undefined ? null : resolve(options.socket);
  if (socket !== null) await listenOnSocket(http, socket);
  const port = socket === null ? await listenOnPort(http, options.port ?? 0) : options.port || TUNNEL_PORT;

  return {
    address: `http://${LOOPBACK}:${port}/#token=${token.text}`,
    forwarding: `${port}:${socket ?? `${LOOPBACK}:${port}`}`,
    visited: new Promise((visit) => (gateway.onPage = visit)),
    inUse: () => session.busy || gateway.hasPage,
    async stop() {
      const closed = gateway.close();
      prompts.end();
      await calls.whenSwitched();
      await stopWork(session);
      http.closeAllConnections();
      await closed;
    },
  };
}

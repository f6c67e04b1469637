import { app, protocol, session } from 'electron';
import { servePage } from '../services/desktop/pages';
import type { Installation } from '../services/system/installation';

const SCHEME = 'tcgp';
/** Set only by `npm run dev`. */
const DEV_SERVER = app.isPackaged ? undefined : process.env.ELECTRON_RENDERER_URL;
const ORIGIN = DEV_SERVER ?? `${SCHEME}://app`;
export const START_URL = `${ORIGIN}/index.html`;

function isOurs(url: string): boolean {
  // The dev server reloads pages over a web socket.
  return url.replace(/^ws:/, 'http:').startsWith(`${ORIGIN}/`);
}

/** Before the app is ready. */
export function prepareLockDown(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  // Whatever slips past the request filter, such as a name look-up, has nowhere to go.
  if (!DEV_SERVER) app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-navigate', (event) => event.preventDefault());
  });
}

export function lockDown(installation: Installation): void {
  const { defaultSession } = session;
  protocol.handle(SCHEME, async ({ url }) => {
    const { body, ...rest } = await servePage(installation, new URL(url).pathname);
    return new Response(body, rest);
  });
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !isOurs(url) && !url.startsWith('devtools:') }),
  );
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.on('will-download', (event) => event.preventDefault());
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}

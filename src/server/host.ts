// The desktop's part, played by the page.
import { existsSync } from 'node:fs';
import { homedir, hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { AppEvent } from '../contract/window/views';
import { PREFERENCES_FILE, type Host } from '../services/desktop/host';
import { exists } from '../services/system/files';
import { PRODUCT } from '../services/system/installation';
import type { FileLinks } from './file-links';
import { isFolder } from './folders';
import type { Answer, Prompts } from './prompts';

/** Where Electron keeps them, so that both list the same recent projects. */
function profileFolder(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support', PRODUCT.name);
  return join((process.platform === 'win32' ? APPDATA : XDG_CONFIG_HOME) || join(homedir(), '.config'), PRODUCT.name);
}

const pathsIn = (answer: Answer): string[] => (Array.isArray(answer) ? answer : []);

export function createHost(prompts: Prompts, links: FileLinks, emit: (event: AppEvent) => void): Host {
  const documents = join(homedir(), 'Documents');
  let lastFolder = process.cwd();
  const host: Host = {
    preferencesFile: join(profileFolder(), PREFERENCES_FILE),
    projectsFolder: existsSync(documents) ? documents : homedir(),
    serverName: hostname(),

    async choose(question) {
      const paths = pathsIn(await prompts.ask({ type: 'choose', ...question, folder: lastFolder }));
      if (paths.length > 0) lastFolder = dirname(paths[0]);
      return paths;
    },

    async chooseNewPath(title, suggestion, kind = 'folder') {
      const place = { folder: dirname(suggestion), name: basename(suggestion) };
      const path = pathsIn(await prompts.ask({ type: 'name', title, kind, ...place })).at(0);
      if (path === undefined || kind === 'folder' || !(await exists(path))) return path ?? null;
      const replaces = await host.confirm({
        message: `Replace ${basename(path)}?`,
        detail: `There is already a file of this name in ${dirname(path)}.`,
        action: 'Replace',
        refusal: 'Keep it',
      });
      return replaces ? path : host.chooseNewPath(title, path, kind);
    },

    confirm: async (question) => (await prompts.ask({ type: 'confirm', ...question })) === true,

    async open(path) {
      await prompts.ask(
        (await isFolder(path))
          ? { type: 'show', folder: path }
          : { type: 'open', name: basename(path), link: await links.add(path, { download: false }) },
      );
    },

    async copy(content) {
      await prompts.ask({ type: 'copy', ...content });
    },

    applyTheme: () => undefined,
    emit,
  };
  return host;
}

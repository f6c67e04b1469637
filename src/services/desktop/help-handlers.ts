import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../contract/common/problem';
import { PROJECT_FILE } from '../../contract/project/project';
import type { HELP_REQUESTS } from '../../contract/window/requests/help';
import type { Handlers } from './handlers';
import type { Session } from './session';

/** A copy such as "project (1).tcgp" is refused, since opening its folder would show another file's content. */
export async function projectFolderOf(path: string): Promise<string> {
  if (basename(path) === PROJECT_FILE) return dirname(path);
  if (!(await stat(path).catch(() => null))?.isFile()) return path;
  throw new InputError({
    file: path,
    cause: `Only a file named ${PROJECT_FILE} opens as a project.`,
    remedy: "Open the project's folder. If this is a copy of a project's file, give it that name first.",
  });
}

export function helpHandlers({ installation, host, grants }: Session): Handlers<keyof typeof HELP_REQUESTS> {
  return {
    getNotices: () => readFile(join(installation.root, 'out/THIRD-PARTY-NOTICES.txt'), 'utf8'),

    async takeOpenRequest() {
      const path = host.takeOpenRequest?.() ?? null;
      return path === null ? null : grants.add([await projectFolderOf(path)])[0];
    },
  };
}

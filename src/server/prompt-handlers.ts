import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { withFile } from '../contract/common/file-error';
import { InputError } from '../contract/common/problem';
import type { OpenPrompt, ServerMethod, ServerRequest, ServerResponses } from '../contract/window/served';
import { exists } from '../services/system/files';
import type { FileLinks } from './file-links';
import { isFolder, listFolder, pathOf, requireWithin } from './folders';
import type { Prompts } from './prompts';

export type ServerHandlers<Names extends ServerMethod = ServerMethod> = {
  [Name in Names]: (request: ServerRequest<Name>) => ServerResponses[Name] | Promise<ServerResponses[Name]>;
};

/** What a system's dialog would not let through. The chooser stays open, and shows the fault. */
async function requireFitting({ type, kind }: OpenPrompt<'choose' | 'name'>, paths: string[]): Promise<void> {
  if (paths.length > 1 && kind !== 'files') throw new InputError({ cause: `Choose one ${kind}.` });
  for (const path of paths) {
    const isNew = type === 'name' && !(await exists(path));
    const [file, wantsFolder] = isNew ? [dirname(path), true] : [path, kind === 'folder'];
    if ((await isFolder(file)) === wantsFolder) continue;
    const cause = wantsFolder ? 'This is a file, not a folder.' : 'This is a folder, not a file.';
    throw new InputError({ file, cause, remedy: 'Choose another.' });
  }
}

export function promptHandlers(
  prompts: Prompts,
  links: FileLinks,
): ServerHandlers<'answerPrompt' | 'listFolder' | 'makeFolder' | 'linkFile'> {
  return {
    async answerPrompt({ prompt, answer }) {
      const given = typeof answer === 'boolean' ? answer : answer.names.map((name) => pathOf(answer.folder, name));
      if (Array.isArray(given)) await requireFitting(prompts.require(prompt, 'choose', 'name'), given);
      prompts.answer(prompt, given);
    },

    listFolder({ prompt, folder, name }) {
      const open = prompts.require(prompt, 'choose', 'name', 'show');
      return listFolder(pathOf(folder, name), open.type === 'show' ? open.folder : undefined);
    },

    async makeFolder({ prompt, folder, name }) {
      prompts.require(prompt, 'choose', 'name');
      const path = pathOf(folder, name);
      await withFile(path, () => mkdir(path, { recursive: true }));
      return listFolder(path);
    },

    async linkFile({ prompt, folder, name, download }) {
      const file = pathOf(folder, name);
      await requireWithin(prompts.require(prompt, 'show').folder, file);
      return links.add(file, { download });
    },
  };
}

import { join } from 'node:path';
import { InputError } from '../../contract/common/problem';
import { PROJECT_FILE } from '../../contract/project/project';
import { inputWithin } from '../system/same-place';
import type { Session } from './session';

/** Asks where to save one file. It may be one that the user agrees to replace, but none that the project reads. */
export async function chooseFileToSave(
  { host, current }: Session,
  title: string,
  name: string,
): Promise<string | null> {
  const { project } = current;
  const file = await host.chooseNewPath(title, join(project.path, name), 'file');
  if (file === null) return null;
  if ((await inputWithin([...project.paths(), join(project.path, PROJECT_FILE)], [file])) !== undefined)
    throw new InputError({ file, cause: 'The project reads this file.', remedy: 'Choose another name.' });
  return file;
}

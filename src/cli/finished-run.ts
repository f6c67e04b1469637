import { InputError } from '../contract/common/problem';
import { RunFolder } from '../services/run/run-folder';

export async function finishedRun(path: string): Promise<RunFolder> {
  const folder = new RunFolder(path);
  const state = await folder.state();
  if (state === 'finished') return folder;
  const remedy = state === 'unfinished' ? 'Finish it with "tcgp resume".' : 'Name a folder that holds run.json.';
  throw new InputError({ file: folder.path, cause: 'There is no finished run here.', remedy });
}

import { InputError } from './problem';

const FILE_FAULTS: Partial<Record<string, [cause: string, remedy: string]>> = {
  ENOENT: ['The file or folder does not exist.', 'Check the path, and that its drive is connected.'],
  ENOTDIR: ['Part of this path is a file, not a folder.', 'Check the path.'],
  EEXIST: ['A file is in the way of this folder.', 'Choose another name.'],
  EISDIR: ['This is a folder, not a file.', 'Choose a file.'],
  ELOOP: ['This link leads nowhere.', 'Choose the file itself.'],
  ENAMETOOLONG: ['The path is too long.', 'Check the path.'],
  EACCES: ['Permission is denied.', 'Ask for access, or choose another place.'],
  EPERM: ['Permission is denied.', 'Ask for access, or choose another place.'],
  EROFS: ['The drive is read-only.', 'Choose another place.'],
  ENOSPC: ['The disk is full.', 'Free some space and try again. Finished parts of a run are kept.'],
  Z_BUF_ERROR: ['The file is truncated: it ends before its compressed data do.', 'Copy or export it again.'],
  Z_DATA_ERROR: ['The compressed data are damaged.', 'Copy or export the file again.'],
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Runs work on a file, and turns the system's complaints about it into an error that a user can act on. */
export async function withFile<Value>(file: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    const fault = FILE_FAULTS[errorCode(error) ?? ''];
    throw fault ? new InputError({ file, cause: fault[0], remedy: fault[1] }) : error;
  }
}

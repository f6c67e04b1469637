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
  EBUSY: ['Another program has this open.', 'Close it there, and try again. Finished parts of a run are kept.'],
  EROFS: ['The drive is read-only.', 'Choose another place.'],
  ENOSPC: ['The disk is full.', 'Free some space and try again. Finished parts of a run are kept.'],
  EDQUOT: ['Your disk quota is used up.', 'Free some space and try again. Finished parts of a run are kept.'],
  EFBIG: ['A file would be larger than this drive or your account allows.', 'Choose another place.'],
  EIO: ['The drive failed to read or write.', 'Check its connection and try again.'],
  Z_BUF_ERROR: ['The file is truncated: it ends before its compressed data do.', 'Copy or export it again.'],
  Z_DATA_ERROR: ['The compressed data are damaged.', 'Copy or export the file again.'],
};

export function errorCode(error: unknown): string | undefined {
  if (!(error instanceof Error && 'code' in error)) return undefined;
  // Node has no name for a used-up quota, which is 122 on Linux and 69 on macOS.
  return /^Unknown system error -(122|69)$/.test(String(error.code)) ? 'EDQUOT' : String(error.code);
}

/** The system's complaint about a file as an error that a user can act on. Any other error stays as it is. */
export function explained(file: string, error: unknown): unknown {
  const fault = FILE_FAULTS[errorCode(error) ?? ''];
  return fault ? new InputError({ file, cause: fault[0], remedy: fault[1] }) : error;
}

/** Runs work on a file, and explains the system's complaints about it. */
export async function withFile<Value>(file: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw explained(file, error);
  }
}

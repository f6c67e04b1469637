import { InputError } from '../../contract/common/problem';
import { LIMITS } from '../../contract/study/limits';
import type { Source } from './source';

const EXPORT_AGAIN = 'Copy or export the image again.';

export function truncatedImage(file: string): InputError {
  return new InputError({ file, cause: 'The file is truncated: it ends before the image does.', remedy: EXPORT_AGAIN });
}

export function damaged(file: string, what: string): InputError {
  return new InputError({ file, cause: `The image header is damaged: ${what}.`, remedy: EXPORT_AGAIN });
}

export function notRealNumbers(file: string, kind: string): InputError {
  return new InputError({
    file,
    cause: `The image holds ${kind} values.`,
    remedy: 'Save it with one real number per voxel.',
  });
}

export function tooLargeToHold(file: string, most = LIMITS.heldBytes): InputError {
  const cause = `The file holds more than ${(most / 1e6).toLocaleString('en-US')} MB, the limit for its format.`;
  return new InputError({ file, cause, remedy: 'If the file is not damaged, save one file per subject.' });
}

/** For formats that cannot be streamed. */
export async function readWhole(source: Source, most = LIMITS.heldBytes): Promise<Uint8Array> {
  const bytes = await source.read(most + 1);
  if (bytes.length > most) throw tooLargeToHold(source.path, most);
  return bytes;
}

import { InputError } from '../contract/common/problem';
import { addressLimit, isOutOfMemory, LimitTooLow } from '../services/system/address-space';

export const BAD_INPUT = 2;
export const FAILURE = 1;

/** Gives the exit code. */
export function reportError(error: unknown): number {
  if (error instanceof InputError) {
    const { file, cause, remedy } = error.problem;
    console.error([`Error: ${file ?? ''}`.trim(), cause, remedy].filter(Boolean).join('\n  '));
    return BAD_INPUT;
  }
  const limit = addressLimit();
  if (limit !== null && isOutOfMemory(error)) return reportError(new LimitTooLow(limit));
  console.error(error);
  return FAILURE;
}

import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { Problem } from '../../contract/common/problem';
import { KERNEL_FLAVOUR } from '../../core/numeric/kernels';
import { PRODUCT, type Installation } from '../system/installation';

/**
 * Names all that decides a part's exact numbers besides the study and the settings. The built worker stands for the
 * sampler's version: it holds the code, or names it by its content, so no change can go unnumbered.
 */
export async function engineOf({ workerFile }: Installation): Promise<string> {
  const build = createHash('sha256').update(await readFile(workerFile));
  return `${PRODUCT.version} ${KERNEL_FLAVOUR} ${build.digest('hex').slice(0, 12)}`;
}

export const MIXED_ENGINES: Problem = {
  severity: 'note',
  cause:
    'Parts of this run were computed by another version of the software, or on a processor that rounds differently. ' +
    'Each part is valid, but repeating the run will not give identical numbers.',
  remedy: 'If the result must be exactly repeatable, run it again from the start on one kind of computer.',
};

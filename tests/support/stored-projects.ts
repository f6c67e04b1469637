import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './outside';

/** Run 1 is finished, and run 2 is the same plan, stopped. Their images are those of the project of format 1. */
export function projectOfFormat2(folder) {
  cpSync(join(ROOT, 'tests/fixtures/format-2/project'), folder, { recursive: true });
  cpSync(join(ROOT, 'tests/fixtures/format-1/data'), join(folder, 'data'), { recursive: true });
  return folder;
}

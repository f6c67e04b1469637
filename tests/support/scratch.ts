import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Call at the top of a test file. Gives a maker of new folders, all removed when the file's tests end. */
export function scratchFolders() {
  const root = mkdtempSync(join(tmpdir(), 'tcgp tést '));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, 'case-'));
}

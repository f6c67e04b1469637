import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inputWithin } from '../../../src/services/system/same-place';
import { scratchFolders } from '../../support/scratch';

const scratch = scratchFolders();

test('an input is known through links, and under another case only where the drive ignores case', async () => {
  const at = (
    (root) => (name) =>
      join(root, name)
  )(scratch());
  mkdirSync(at('run/maps'), { recursive: true });
  const input = at('run/maps/mask.nii');
  writeFileSync(input, '');
  symlinkSync(at('run'), at('alias'));
  symlinkSync(input, at('shortcut.nii'));
  for (const place of ['run/maps', 'alias/maps', 'alias/maps/mask.nii', 'shortcut.nii'])
    expect(await inputWithin([null, input], [at(place)]), place).toBe(input);
  expect(await inputWithin([at('shortcut.nii')], [at('run/maps')])).toBe(at('shortcut.nii'));
  expect(await inputWithin([input], [at('run/map'), at('run/maps/mask')])).toBeUndefined();
  expect(await inputWithin([input], [at('RUN/Maps')])).toBe(existsSync(at('RUN')) ? input : undefined);
});

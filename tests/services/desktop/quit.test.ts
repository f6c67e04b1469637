import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { prepareToQuit } from '../../../src/services/desktop/quit';
import { Session } from '../../../src/services/desktop/session';
import { Installation } from '../../../src/services/system/installation';
import { ROOT } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';

const scratch = scratchFolders();

test('a job that is going stops the app from quitting unless the user agrees, and then tidies up first', async () => {
  const answers = [false, true];
  const session = new Session(new Installation(ROOT), {
    preferencesFile: join(scratch(), 'preferences.json'),
    confirm: async () => answers.shift(),
    emit: () => undefined,
  });
  expect([await prepareToQuit(session), answers.length]).toEqual([true, 2]);

  let state = 'going';
  void session.jobs.run('falff', async ({ signal }) => {
    await once(signal, 'abort');
    state = 'cancelled';
    await sleep(50);
    state = 'tidied';
  });
  expect([await prepareToQuit(session), state]).toEqual([false, 'going']);
  expect([await prepareToQuit(session), state]).toEqual([true, 'tidied']);
});

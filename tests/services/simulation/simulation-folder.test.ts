import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { fromOutcome } from '../../../src/contract/common/problem';
import { parseOptions } from '../../../src/contract/tools/simulation-options';
import { createApi } from '../../../src/services/desktop/api';
import { Session } from '../../../src/services/desktop/session';
import { simulate } from '../../../src/services/simulation/simulate';
import { SimulationFolder } from '../../../src/services/simulation/simulation-folder';
import { scratchFolders } from '../../support/scratch';
import { installation, namesIn } from '../../support/small-run';
import { TCGP, tcgp } from '../../support/study-files';

const scratch = scratchFolders();
const TEXTS = { subjects: '12,30', resolution: '16', replicates: '3', methods: 'voxelwise' };
const orderOf = (changes = {}) => ({
  options: parseOptions({ ...TEXTS, ...changes }).data,
  settings: DEFAULT_SETTINGS,
  run: null,
  threads: 1,
});

/** Leaves all six studies in the folder, as a full disk at the very end would. */
async function stopAtEnd(path) {
  const folder = new SimulationFolder(installation, path);
  await expect(folder.simulate(orderOf(), {}, () => Promise.reject(new Error('Full')))).rejects.toThrow('Full');
  return folder;
}

const KILLER = `
const files = require('node:fs/promises');
const { rename } = files;
files.rename = (from, to) => (to.endsWith(process.env.KILL_AT) ? process.kill(process.pid, 'SIGKILL') : rename(from, to));`;

test('a killed simulation goes on, by its command or by "resume", to the files of an unbroken one', async () => {
  const home = scratch();
  const words = ['simulate', '--threads', '1', ...Object.entries(TEXTS).flatMap(([name, text]) => [`--${name}`, text])];
  writeFileSync(join(home, 'killer.js'), KILLER);
  for (const KILL_AT of ['study-2.json', 'study-4.json']) {
    const options = { cwd: home, env: { ...process.env, KILL_AT }, stdio: 'ignore' };
    const child = spawn(process.execPath, ['-r', './killer.js', TCGP, ...words], options);
    expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
  }
  expect(namesIn(home)).toEqual(['killer.js', 'tcgp-simulation']);

  const [broken, whole] = [join(home, 'tcgp-simulation'), join(home, 'whole')];
  const other = await tcgp(...words, '--seed', '2', '--out', broken);
  expect(other).toMatchObject({ code: 2, stderr: expect.stringMatching(/other options has stopped here/) });
  expect(await tcgp('resume', broken)).toMatchObject({ code: 0, stderr: expect.stringMatching(/4 of its 6 studies/) });
  await tcgp(...words, '--out', whole);
  const filesOf = (folder) => namesIn(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);
  const lasting = ([name]) => !name.endsWith('.pdf');
  expect(filesOf(broken).filter(lasting)).toEqual(filesOf(whole).filter(lasting));
  expect(namesIn(broken)).toContain('outcomes-12.png');
});

test("only a study that is damaged, or another build's, is analysed again", async () => {
  const folder = await stopAtEnd(join(scratch(), 'out'));
  const part = (index) => join(folder.path, `unfinished/study-${index}.json`);
  writeFileSync(part(0), '{"of');
  writeFileSync(part(1), JSON.stringify({ ...JSON.parse(readFileSync(part(1), 'utf8')), of: 'another build' }));
  expect(await folder.stopped()).toMatchObject({ finished: 4, studies: 6 });
  const { ino } = statSync(part(2));
  const view = await folder.simulate(orderOf(), {}, () => expect(statSync(part(2)).ino).toBe(ino));
  expect(view).toEqual(await simulate(installation, orderOf()));
});

test('a simulation that is cancelled before its first study leaves nothing', async () => {
  const folder = new SimulationFolder(installation, join(scratch(), 'out'));
  await expect(folder.simulate(orderOf(), { signal: AbortSignal.abort() }, vi.fn())).rejects.toThrow(/cancelled/);
  expect(existsSync(folder.path)).toBe(false);
});

test('the window finds a stopped simulation after a restart, asks before it discards it, and resumes it', async () => {
  const home = scratch();
  await stopAtEnd(join(home, 'stopped-simulation'));
  const host = {
    preferencesFile: join(home, 'preferences.json'),
    projectsFolder: home,
    emit: vi.fn(),
    confirm: vi.fn(async () => false),
  };
  const api = createApi(new Session(installation, host));
  const ask = async (method, request = null) => fromOutcome(await api(method, request));
  const { options, settings } = orderOf({ replicates: '1' });
  expect(await ask('simulate', { options, settings, run: null })).toBeNull();
  expect(host.confirm.mock.calls).toMatchObject([[{ action: 'Discard and start', refusal: 'Keep it' }]]);
  expect(await ask('getStoppedSimulation')).toMatchObject({ finished: 6, options: { replicates: 3 } });
  expect((await ask('resumeSimulation')).view.simulation.replicates).toHaveLength(6);
  expect(await ask('getStoppedSimulation')).toBeNull();
});

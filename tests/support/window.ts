// The window's stores on its real services, with no page.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createPinia, disposePinia, setActivePinia } from 'pinia';
import { expect, onTestFinished, vi } from 'vitest';
import { Random } from '../../src/core/numeric/random';
import { useApp } from '../../src/renderer/stores/app';
import { useFiles } from '../../src/renderer/stores/files';
import { usePairing } from '../../src/renderer/stores/pairing';
import { useProject } from '../../src/renderer/stores/project';
import { useRuns } from '../../src/renderer/stores/runs';
import { useStudy } from '../../src/renderer/stores/study';
import { ask } from '../../src/renderer/bridge';
import { createApi } from '../../src/services/desktop/api';
import { Session } from '../../src/services/desktop/session';
import { wholeMask } from './grids';
import { normals } from './numbers';
import { installation } from './small-run';
import { saveImage } from './study-files';

const { grid } = wholeMask([4, 4, 3]);
export const TINY_RUN = { chains: 1, iterations: 20, permutations: 0, basisSize: 3, model: 'marginal' };

export function openWindow(home) {
  const pinia = setActivePinia(createPinia());
  const host = {
    preferencesFile: join(home, 'preferences.json'),
    projectsFolder: home,
    questions: [],
    agrees: true,
    emit: (event) => runs.onEvent(event),
    confirm: async (question) => host.questions.push(question) && host.agrees,
  };
  const session = new Session(installation, host);
  const api = createApi(session);
  let requests = 0;
  const invoke = (method, request) => {
    requests++;
    return api(method, structuredClone(request)).finally(() => requests--);
  };
  vi.stubGlobal('window', { tcgp: { invoke } });
  const [app, project, study, pairing, files, runs] = [useApp, useProject, useStudy, usePairing, useFiles, useRuns].map(
    (use) => use(),
  );

  /** Does something with these answers to its dialog, and waits for all that follows from it. */
  async function act(work, ...answer) {
    host.choose = async () => answer;
    host.chooseNewPath = async () => answer[0];
    const result = await work();
    for (let quiet = 0; quiet < 3; await sleep(2)) quiet = requests > 0 || study.checking ? 0 : quiet + 1;
    return result;
  }
  // The data checks are made only while their screens are shown.
  const leaveChecks = () => (app.screen = 'progress');
  const chooseFolder = (index, folder) =>
    act(async () => pairing.take(index, await ask('pickImages', 'folder')), folder);
  const close = async () => {
    disposePinia(pinia);
    host.agrees = true;
    await session.close();
  };
  onTestFinished(close);

  return {
    ...{ app, project, study, pairing, files, runs, host, act, chooseFolder, close },
    open: (folder) => act(() => project.open(folder).then(leaveChecks)),
    async create(data) {
      await act(() => project.create().then(leaveChecks), join(home, 'project'));
      for (const [index, name] of ['task', 'rest'].entries()) await chooseFolder(index, join(data, name));
      await act(pairing.pickTable, join(data, 'people.csv'));
      await act(() => [project.editData({ covariates: ['age'] }), project.editSettings(TINY_RUN)]);
    },
    /** Gives the number of the run, or null if none was started. */
    async run() {
      const count = runs.runs.length;
      await act(() => (app.screen = 'analysis'));
      await act(() => runs.start().then(leaveChecks));
      if (runs.runs.length === count) return null;
      await vi.waitUntil(() => !runs.active && runs.runs.at(-1).state !== 'queued', { timeout: 100_000 });
      expect(runs.runs.at(-1)).toMatchObject({ state: 'finished' });
      // Its results are being fetched.
      await act(() => undefined);
      return runs.runs.at(-1).number;
    },
    row: (id) => project.data.rows.find((row) => row.id === id),
    analysed: () => study.order.design.subjects.map(({ id }) => id),
  };
}

export const imageOf = (data, modality, id) => join(data, modality, id, 'con_0001.nii.gz');

/** Writes a subject's two images, which no one else has, and gives their bytes. */
export function addSubject(data, id, seed) {
  const random = new Random(seed);
  return ['task', 'rest'].map((modality) => {
    const file = imageOf(data, modality, id);
    mkdirSync(dirname(file), { recursive: true });
    saveImage(file, { grid, values: normals(random, 48) });
    return readFileSync(file, 'base64');
  });
}

export function writeAges(data, ages) {
  writeFileSync(join(data, 'people.csv'), ['id,age', ...Object.entries(ages).map((row) => row.join())].join('\n'));
}

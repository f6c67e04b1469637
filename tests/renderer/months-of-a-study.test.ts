// Random sequences of what happens to a project over the months of a study, set against a model of who is who.
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editRow } from '../../src/core/cohort/pairing/pairing';
import { range } from '../support/numbers';
import { scratchFolders } from '../support/scratch';
import { readCsv } from '../support/study-files';
import { addSubject, imageOf, openWindow, writeAges } from '../support/window';

const scratch = scratchFolders();
const MODALITIES = ['task', 'rest'];

class Months {
  /** By every ID that they have had. */
  people = new Map();
  finished = [];
  count = 0;

  constructor(home) {
    [this.home, this.data, this.window] = [home, join(home, 'data'), openWindow(home)];
  }

  get present() {
    return [...new Set(this.people.values())].filter(({ withdrawn }) => !withdrawn);
  }

  /** Someone about whom the user has made no choice, and whose files the project has. */
  plainPerson(pick) {
    const plain = this.present.filter(({ id, leftOut, partner }) => {
      const images = this.window.row(id)?.images ?? [null];
      return !leftOut && !partner && images.every((image) => image && existsSync(image.path));
    });
    return plain[pick % plain.length];
  }

  freshId = () => `sub-${++this.count + 10}`;
  saveTable = () => writeAges(this.data, Object.fromEntries([...this.people].map(([id, { age }]) => [id, age])));

  add() {
    const id = this.freshId();
    this.people.set(id, { id, age: 20 + ((this.count * 7) % 31), images: addSubject(this.data, id, this.count) });
    this.saveTable();
  }

  withdraw(pick) {
    const person = this.present[pick % this.present.length];
    person.withdrawn = true;
    for (const modality of MODALITIES) rmSync(dirname(imageOf(this.data, modality, person.id)), { recursive: true });
  }

  rename(pick) {
    const [person, id] = [this.plainPerson(pick), this.freshId()];
    if (!person) return;
    for (const modality of MODALITIES) renameSync(join(this.data, modality, person.id), join(this.data, modality, id));
    this.people.set((person.id = id), person);
    this.saveTable();
  }

  move() {
    renameSync(this.data, (this.data = join(this.home, `data-${++this.count}`)));
  }

  editTable(pick) {
    this.present[pick % this.present.length].age += 100;
    this.saveTable();
  }

  leaveOut(pick) {
    const person = this.plainPerson(pick);
    if (!person) return undefined;
    person.leftOut = true;
    return this.window.act(() => this.window.project.toggleRow(this.window.row(person.id)));
  }

  /** Two people's second images were filed under each other's names. */
  async pairByHand(pick) {
    const { act, project, row } = this.window;
    const pair = [pick, pick + 1].map((at) => this.plainPerson(at));
    if (pair[0] === pair[1]) return;
    const images = pair.map(({ id }) => row(id).images);
    for (const [at, person] of pair.entries()) {
      person.partner = pair[1 - at];
      const index = project.data.rows.indexOf(row(person.id));
      await act(() =>
        project.editData({ rows: editRow(project.data.rows, index, person.id, [images[at][0], images[1 - at][1]]) }),
      );
    }
  }

  locate = () => this.window.act(this.window.project.relink, this.data);

  async rescan() {
    const { act, app, pairing, analysed } = this.window;
    app.error = null;
    await act(pairing.rescan);
    const wanted = this.present.filter(({ leftOut, partner }) => !leftOut && !partner?.withdrawn);
    if (!app.error) expect(analysed().sort()).toEqual(wanted.map(({ id }) => id).sort());
  }

  async reopen() {
    await this.window.act(this.window.project.close);
    await this.window.open(join(this.home, 'project'));
  }

  async run() {
    if (this.window.files.missing.length > 0) await this.locate();
    if (this.window.files.missing.length > 0) await this.rescan();
    const number = await this.window.run();
    if (number === null) return;
    const folder = join(this.home, `project/runs/run-${number}`);
    const record = readFileSync(join(folder, 'run.json'), 'utf8');
    this.expectOwn(JSON.parse(record).design.subjects);
    this.finished.push({
      number,
      folder,
      record,
      subjects: JSON.parse(record).design.subjects,
      images: this.contents(folder),
    });
  }

  contents(folder) {
    return readCsv(join(folder, 'subjects.csv')).flatMap(({ image1, image2 }) =>
      [image1, image2].map((path) =>
        existsSync(resolve(folder, path)) ? readFileSync(resolve(folder, path), 'base64') : null,
      ),
    );
  }

  expectOwn(subjects) {
    for (const { id, images, values } of subjects) {
      const person = this.people.get(id);
      expect(person.leftOut, `${id} was left out`).toBeUndefined();
      if (this.window.study.table) expect(values.age, `the age of ${id}`).toBe(String(person.age));
      images.forEach(({ path }, at) => {
        const owner = at === 1 ? (person.partner ?? person) : person;
        if (existsSync(path)) expect(readFileSync(path, 'base64') === owner.images[at], `${id} has ${path}`).toBe(true);
      });
    }
  }

  async check() {
    const { act, files, study, analysed } = this.window;
    await act(files.look);
    this.expectOwn(study.order.design.subjects);
    for (const { id, partner } of this.present) if (partner && !partner.withdrawn) expect(analysed()).toContain(id);
    for (const { number, folder, record, subjects, images } of this.finished) {
      // Opening the results is what brings a run's table of subjects up to date.
      await globalThis.window.tcgp.invoke('getResults', number);
      expect(readFileSync(join(folder, 'run.json'), 'utf8') === record).toBe(true);
      expect(readCsv(join(folder, 'subjects.csv')).map(({ id, age }) => [id, String(age)])).toEqual(
        subjects.map(({ id, values }) => [id, values.age]),
      );
      expect(this.contents(folder).every((content, at) => content === null || content === images[at])).toBe(true);
    }
  }
}

const STEPS = [
  'add',
  'withdraw',
  'rename',
  'move',
  'editTable',
  'leaveOut',
  'pairByHand',
  'locate',
  'locate',
  'rescan',
  'reopen',
  'run',
];

test('everyone keeps their own images and current values, choices stand, and finished runs do not change', async () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.nat(100)), { minLength: 20, maxLength: 20 });
  let runCount = 0;
  const property = fc.asyncProperty(steps, async (sequence) => {
    const months = new Months(scratch());
    range(20).forEach(() => months.add());
    await months.window.create(months.data);
    try {
      for (const [step, pick] of sequence) {
        await months[step](pick);
        await months.check();
      }
    } finally {
      await months.window.close();
    }
    runCount += months.finished.length;
  });
  await fc.assert(property, {
    seed: Number(process.env.TCGP_SEED ?? 1),
    numRuns: Number(process.env.TCGP_SEQUENCES ?? 5),
    endOnFailure: true,
  });
  expect(runCount).toBeGreaterThan(2);
});

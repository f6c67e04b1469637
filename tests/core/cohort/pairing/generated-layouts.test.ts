import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptySetup } from '../../../../src/contract/project/project';
import { pairSubjects } from '../../../../src/core/cohort/pairing/pairing';
import { designFromSetup, joinTable } from '../../../../src/core/cohort/setup';
import { parseTable } from '../../../../src/core/cohort/tables/table-text';
import { modality } from '../../../support/pairing';
import { count, pad } from '../../../support/tool-layouts';

const ID_FORMS = [
  (n) => String(n),
  (n) => pad(n, 3),
  (n) => String(95 + n),
  (n) => `sub-${pad(n, 2)}`,
  (n) => `S1${pad(n, 2)}`,
  (n) => `${['HC', 'MDD'][n % 2]}${pad(n >> 1, 3)}`,
  (n) => `${['con', 'pat'][n % 2]}_${n >> 1}`,
  (n) => `${'cp'[n % 2]}${100 + (n >> 1)}`,
  (n) => `S${1 + (n % 2)}-${1 + ((n >> 1) % 2)}-${pad(n >> 2, 4)}`,
  (n) => `0${1 + (n % 3)}-${pad(Math.floor(n / 3), 3)}`,
  (n) => `OAS1_${pad(n, 4)}_MR1`,
  (n) => `00${2 + (n % 2)}_S_${4000 + (n >> 1)}`,
  (n) => `${String.fromCharCode(65 + (n % 26), 65 + ((7 * n) % 26))}X`,
];

/** Each is given an ID, a number that has nothing to do with it, and the word for a kind of image. */
const PATH_FORMS = [
  (id, _, kind) => `${id}_${kind}.nii`,
  (id, _, kind) => `${kind}_${id}.nii.gz`,
  (id, _, kind) => `${kind}/smwp1${id}.nii`,
  (id, _, kind) => `wc1${id}_${kind}.nii`,
  (id, _, kind) => `${id}/stats/${kind}_0001.nii`,
  (id, _, kind) => `${id}_task.feat/${kind}1.nii.gz`,
  (id, other, kind) => `site${other % 3}/${id}/${id}_${kind}.nii`,
  (id, other, kind) => `${id}/ses-${pad(other, 2)}/${id}_ses-${pad(other, 2)}_run-${1 + (other % 2)}_${kind}.nii`,
  (id, other, kind) => `${id}_202103${pad(1 + (other % 28), 2)}_${kind}.nii`,
  (id, other, kind) => `${id}_${kind}_I${7000 + other}.nii`,
  (id, other, kind) => `${id}_${kind}_${other}.nii`,
];

const people = count(20);
const folder = fc.record({
  form: fc.nat(PATH_FORMS.length - 1),
  present: fc.shuffledSubarray(people, { minLength: 16 }),
  others: fc.shuffledSubarray(count(40), { minLength: 21 }),
  twoKinds: fc.boolean(),
});
const layout = fc.record({
  idForm: fc.nat(ID_FORMS.length - 1),
  folders: fc.tuple(folder, folder),
  inTable: fc.option(fc.shuffledSubarray(people, { minLength: 16 }), { freq: 2 }),
});

test('generated layouts give no wrong pair and no wrong row, and leave nobody out unlisted', () => {
  let [tried, settled] = [0, 0];
  fc.assert(
    fc.property(layout, ({ idForm, folders, inTable }) => {
      const idOf = ID_FORMS[idForm];
      const owners = new Map();
      const [first, second] = folders.map(({ form, present, others, twoKinds }, side) => {
        const kinds = [
          ['faces', 'houses'],
          ['heat', 'warmth'],
        ][side].slice(0, twoKinds ? 2 : 1);
        const paths = present.flatMap((n) =>
          kinds.map((kind) => {
            const path = `/${'ab'[side]}/${PATH_FORMS[form](idOf(n), others[n], kind)}`;
            owners.set(path, `${n} ${kind}`);
            return path;
          }),
        );
        return modality(paths, twoKinds ? kinds[0] : null);
      });
      const table = inTable && parseTable('t', `id,n\n${inTable.map((n) => `${idOf(n)},${n}`).join('\n')}`);
      const paired = pairSubjects([first, second], inTable?.map(idOf));
      tried++;
      if (paired.doubt) {
        expect(paired.rows).toEqual([]);
        return;
      }
      settled++;
      const setup = { ...emptySetup(), ...paired, table: table && { path: 't', idColumn: 'id' } };
      const joined = joinTable(setup, table);
      const { design, census } = designFromSetup(setup, joined, table);
      const both = folders[0].present.filter((n) => folders[1].present.includes(n));
      expect(design.subjects.map(({ images }) => images.map(({ path }) => owners.get(path)).join()).sort()).toEqual(
        both.map((n) => `${n} faces,${n} heat`).sort(),
      );
      setup.rows.forEach(({ images }, at) => {
        const n = images.every(Boolean) ? parseInt(owners.get(images[0].path)) : null;
        expect(joined[at].values.n).toBe(inTable?.includes(n) ? String(n) : undefined);
      });

      const named = (what) => census.leftOut.flatMap((absence) => (absence.what === what ? absence.names : []));
      const analysed = design.subjects.flatMap(({ images }) => images.map(({ path }) => path));
      expect([...analysed, ...named('image').map((path) => `/${path}`)].sort()).toEqual([...owners.keys()].sort());
      expect(both.length + named('subject').length).toBe(new Set(folders.flatMap(({ present }) => present)).size);
      expect(named('row')).toHaveLength(inTable?.filter((n) => !both.includes(n)).length ?? 0);
    }),
    { seed: 1, numRuns: 300, endOnFailure: true },
  );
  // Stopping to ask is never wrong, but must stay rare.
  expect(settled / tried).toBeGreaterThan(0.9);
});

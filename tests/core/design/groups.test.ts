import { expect, test } from 'vitest';
import { prepareAdjustment } from '../../../src/core/design/covariates';
import { range } from '../../support/numbers';
import { designOf } from '../../support/studies';

const each = (value) => range(48).map(value);
const HALVES = each((subject) => (subject < 24 ? 'control' : 'Patient'));
const adjusted = (columns, changes = {}) =>
  prepareAdjustment(
    designOf(
      48,
      { arm: HALVES, ...columns },
      { compareGroups: { column: 'arm', levels: ['control', 'patient'] }, ...changes },
    ),
  );

test('the second level is group 1, and its mean is removed once, however else the column is named', () => {
  for (const changes of [{}, { covariates: ['arm'] }, { group: 'arm' }]) {
    const { question, columnNames, problems } = adjusted({}, changes);
    expect([[...question.groups.groupOf], columnNames, problems]).toEqual([
      each((subject) => Number(subject >= 24)),
      ['arm: patient'],
      [],
    ]);
  }
});

test.each([
  [{ arm: each((subject) => (subject < 12 ? 'control' : 'patient')) }, /"control" has only 12 subjects/],
  // The squared correlation of 0, 1, …, 47 with its halves is 0.75.
  [{ age: each((subject) => subject) }, /\("age"\) explains 75% of who is in which group of "arm"/],
])('a doubtful design is warned of (%#)', (columns, cause) => {
  expect(adjusted(columns).problems).toContainEqual(
    expect.objectContaining({ severity: 'warning', cause: expect.stringMatching(cause) }),
  );
});

test.each([
  [{ arm: each((subject) => (subject < 5 ? 'control' : 'patient')) }, {}, /only 5 subjects, where at least 6/],
  [{ arm: HALVES.with(3, 'sibling') }, {}, /neither control nor patient for s4/],
  [{ site: each((subject) => 'abcd'[Math.floor(subject / 12)]) }, {}, /\("site"\) fully determines/],
  [
    { site: each((subject) => (subject < 26 ? 'a' : 'b')) },
    { group: 'site', earlierReading: true },
    /hardly mix within "site"/,
  ],
  [
    { person: each((subject) => subject % 24) },
    { family: 'person', earlierReading: true },
    /cannot serve a paired design/,
  ],
])('a design that the test cannot serve is refused (%#)', (columns, changes, cause) => {
  expect(() => adjusted(columns, changes)).toThrow(cause);
});

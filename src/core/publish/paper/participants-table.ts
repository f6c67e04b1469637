// The paper's table of participants. It holds counts, means and SDs only: a minimum or a maximum is one person's value.
import { capitalised, counted, fixed, percent } from '../../../contract/common/wording';
import type { StudyDesign, Subject } from '../../../contract/study/study';
import { questionOf } from '../../analysis/resolve';
import { isMissing } from '../../cohort/tables/cells';
import { levelKey, levelsOf } from '../../cohort/tables/levels';
import { adjustedColumns } from '../../design/covariates';
import { groupsOfSubjects } from '../../design/groups';
import type { Findings } from '../../findings/findings';
import { mean, variance } from '../../numeric/arrays';
import { parseNumber, ungrouped } from '../../numeric/number-text';
import { table, type PaperTable } from '../tables/paper-table';
import { column, text } from '../tables/table-columns';

/** Columns that readers expect, whether or not the analysis used them. */
const USUAL = /^(age|sex|gender|handedness|education)([-_ ]?\(?(years?|yrs?|y)\)?)?$/i;
const CATEGORY = /^(sex|gender)$/i;
/** A mean and an SD of fewer values give them away, and a column with more levels than this is not listed. */
const [FEWEST_VALUES, MOST_LEVELS] = [3, 30];
const INDENT = '\u00a0\u00a0\u00a0';

interface Row {
  title: string;
  describe: (subjects: Subject[]) => string;
}

/** "age" is "Age", but "pH" stays. */
function titleOf(name: string): string {
  return name === name.toLowerCase() ? capitalised(name) : name;
}

function countRow(title: string, counts: (subject: Subject) => boolean): Row {
  return {
    title,
    describe(subjects) {
      const count = subjects.filter(counts).length;
      return `${count.toLocaleString('en-US')} (${percent(count / subjects.length)})`;
    },
  };
}

function amountRow(name: string, amounts: Map<Subject, number>): Row {
  const spread = Math.sqrt(variance([...amounts.values()]));
  const decimals = spread >= 100 || !spread ? 0 : Math.max(1, 1 - Math.floor(Math.log10(spread)));
  return {
    title: `${titleOf(name)}, mean (SD)`,
    describe(subjects) {
      const own = subjects.flatMap((subject) => amounts.get(subject) ?? []);
      if (own.length < FEWEST_VALUES) return '–';
      return `${fixed(mean(own), decimals)} (${fixed(Math.sqrt(variance(own)), decimals)})`;
    },
  };
}

/** A level that only one subject has is not named. */
function levelRows(name: string, subjects: Subject[]): Row[] {
  const { names, codes } = levelsOf(subjects.map(({ values }) => values[name]));
  if (names.length > MOST_LEVELS) return [distinctRow(`${titleOf(name)}, levels`, name)];
  const levelOf = new Map(subjects.map((subject, at) => [subject, names[codes[at]]]));
  const shared = names.filter((_, level) => codes.indexOf(level) < codes.lastIndexOf(level));
  const isOther = (subject: Subject): boolean => levelOf.has(subject) && !shared.includes(levelOf.get(subject) ?? '');
  return [
    { title: `${titleOf(name)}, n (%)`, describe: () => '' },
    ...shared
      .sort((one, other) => one.localeCompare(other, 'en', { numeric: true }))
      .map((level) => countRow(INDENT + level, (subject) => levelOf.get(subject) === level)),
    ...(shared.length < names.length ? [countRow(`${INDENT}Other`, isOther)] : []),
  ];
}

function distinctRow(title: string, name: string): Row {
  const describe: Row['describe'] = (subjects) =>
    new Set(subjects.map(({ values }) => levelKey(values[name]))).size.toLocaleString('en-US');
  return { title, describe };
}

function rowsOfColumn(design: StudyDesign, name: string): Row[] {
  const known = design.subjects.filter(({ values }) => !isMissing(values[name]));
  if (known.length < FEWEST_VALUES) return [];
  const numbers = ungrouped(known.map(({ values }) => values[name])).map(parseNumber);
  const isCoded = design.categorical.includes(name) || design.group === name || CATEGORY.test(name);
  const isAmount = !isCoded && !numbers.some(Number.isNaN) && new Set(numbers).size > 2;
  return [
    ...(isAmount
      ? [amountRow(name, new Map(known.map((subject, at) => [subject, numbers[at]])))]
      : levelRows(name, known)),
    ...(known.length < design.subjects.length
      ? [countRow(`${INDENT}Missing`, ({ values }) => isMissing(values[name]))]
      : []),
  ];
}

/** By group where there are groups. */
export function participantsTable(findings: Findings): PaperTable {
  const { design, study, census } = findings.record;
  const { groups, columns } = questionOf(design);
  const { site, covariates } = adjustedColumns(design);
  const usual = Object.keys(design.subjects[0].values).filter((name) => USUAL.test(name));
  const names = [...new Set([...usual, ...columns, ...covariates, ...(site === null ? [] : [site])])].filter(
    (name) => groups.length === 0 || name !== columns[0],
  );
  const rows: Row[] = [
    {
      title: design.family === undefined ? 'Participants, n' : 'Scans, n',
      describe: ({ length }) => length.toLocaleString('en-US'),
    },
    ...(design.family === undefined ? [] : [distinctRow(`People or families (${design.family}), n`, design.family)]),
    ...names.flatMap((name) => rowsOfColumn(design, name)),
  ];
  const groupOf = groupsOfSubjects(design);
  const samples = [
    ...groups.map(({ name }, group) => ({ name, subjects: design.subjects.filter((_, at) => groupOf[at] === group) })),
    ...(study.pairedFamilies ? [] : [{ name: 'All', subjects: design.subjects }]),
  ];
  const leftOut = census ? census.subjects.found - census.subjects.analysed : 0;
  return table(findings, rows, {
    name: 'participants',
    title: 'Participants',
    lead: groups.length > 0 ? `Participants, by ${columns[0]}` : 'Participants',
    legend: [
      ...(design.family !== undefined && names.length > 0 ? ['Means and percentages are over scans.'] : []),
      ...(leftOut > 0
        ? [`${counted(leftOut, 'further subject')} ${leftOut > 1 ? 'were' : 'was'} left out of the analysis.`]
        : []),
    ],
    printed: [
      column<Row>('Characteristic', ({ title }) => ({ text: title, value: title.trim() }), true),
      ...samples.map(({ name, subjects }) => column<Row>(name, ({ describe }) => text(describe(subjects)))),
    ],
  });
}

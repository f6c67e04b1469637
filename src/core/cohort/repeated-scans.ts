// Scans of one person are not independent, and two images of one subject should be of one visit.
import type { Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import { SUBJECTS_BEYOND_COLUMNS } from '../../contract/study/limits';
import type { StudyDesign, Subject } from '../../contract/study/study';
import { looseKey, sessionIn } from './pairing/subject-ids';
import { isMissing } from './tables/cells';
import { sessionColumn } from './tables/scans';
import { findColumn } from './tables/table';

/** The families' column, where the names of the scans gave it. No table has it. */
export const PERSON_COLUMN = 'person (from the names)';

const VISIT =
  /[-_ .]?(?:(?<![a-z])(?:(?:ses|run)-[a-z0-9]+|(?:session|sess|ses|visit|wave|timepoint)[-_ ]?\d+)|_MR\d+$)/gi;
const PERSON_NAMES = ['participant_id', 'subject_id', 'src_subject_id', 'patient_id', 'ptid', 'person', 'person_id'];

/** All of a subject's cells in the table. */
type Cells = Partial<Record<string, string>>;

/** Each way to tell who a scan is of, with the column that it would give: first the table's, then the IDs and the paths. */
function readings(subjects: Subject[], cells: Cells[]): { column: string; people: string[] }[] {
  const columns = PERSON_NAMES.flatMap((name) => findColumn(Object.keys(cells.at(0) ?? {}), name) ?? []);
  const ofPath = ({ images: [{ path, volume }] }: Subject): string => `${path.replace(VISIT, '')} ${volume ?? ''}`;
  const numbered = (keys: string[]): string[] => {
    const numbers = new Map([...new Set(keys)].map((key, at) => [key, String(at + 1)]));
    return keys.map((key) => numbers.get(key) ?? '');
  };
  return [
    ...columns.map((column) => ({ column, people: cells.map((own) => own[column] ?? '') })),
    { column: PERSON_COLUMN, people: numbered(subjects.map(({ id }) => id.replace(VISIT, '').toLowerCase() || id)) },
    { column: PERSON_COLUMN, people: numbered(subjects.map(ofPath)) },
  ];
}

/** Makes each person's scans a family, unless the user has named the families. `cells` go with the design's subjects. */
export function withPeopleAsFamilies(
  design: StudyDesign,
  cells: Cells[],
): { design: StudyDesign; problems: Problem[] } {
  const { subjects } = design;
  const found =
    design.family === undefined &&
    readings(subjects, cells).find(({ people }) => !people.some(isMissing) && new Set(people).size < people.length);
  if (!found) return { design, problems: [] };
  const { column, people } = found;
  const count = new Set(people).size;
  const by = column === PERSON_COLUMN ? 'their names' : `the column "${column}"`;
  const lead = `By ${by}, the ${subjects.length} scans are of ${count} ${count === 1 ? 'person' : 'people'}`;
  if (count < SUBJECTS_BEYOND_COLUMNS) {
    const cause = `${lead}, which is too few to take each as a family. So the scans are treated as independent.`;
    return {
      design,
      problems: [{ severity: 'warning', cause, remedy: 'If people do recur, do not trust the p-values.' }],
    };
  }
  const cause = `${lead}. Each person's scans are therefore taken as one family.`;
  return {
    design: {
      ...design,
      family: column,
      subjects: subjects.map((subject, at) => ({ ...subject, values: { ...subject.values, [column]: people[at] } })),
    },
    problems: [{ severity: 'note', cause, remedy: 'To group them otherwise, name a column of families (--family).' }],
  };
}

/** Of those whose two sessions differ. Where everyone has the same two, as with ses-pet and ses-mri, they name scanners. */
function unlike(subjects: Subject[], pairs: (string | undefined)[][], what: string): Problem[] {
  const keys = pairs.map((pair) => pair.map((session) => session && looseKey(session)));
  const odd = subjects.flatMap(({ id }, at) =>
    keys[at].every(Boolean) && keys[at][0] !== keys[at][1] ? `${id} (${pairs[at].join(' and ')})` : [],
  );
  if (odd.length === 0) return [];
  const lead = `For ${counted(odd.length, 'subject')}, ${what} are from different sessions`;
  const severity = new Set(keys.map((pair) => pair.join())).size > 1 ? 'warning' : 'note';
  const remedy = 'Check that the time between them suits your question.';
  return [{ severity, cause: `${lead}: ${listed(odd, 30)}.`, anonymous: `${lead}.`, remedy }];
}

export function visitProblems({ subjects }: StudyDesign, cells: Cells[]): Problem[] {
  const ofImages = subjects.map(({ images }) => images.map(({ path }) => sessionIn(path)));
  const column = sessionColumn(Object.keys(cells.at(0) ?? {}));
  const inTable = cells.map((own) =>
    column === undefined || isMissing(own[column]) ? undefined : own[column]?.replace(/^ses[-_]/i, ''),
  );
  return [
    ...unlike(subjects, ofImages, 'the two images'),
    ...unlike(
      subjects,
      ofImages.map(([first, second], at) => [first ?? second, inTable[at]]),
      "the images and the table's row",
    ),
  ];
}

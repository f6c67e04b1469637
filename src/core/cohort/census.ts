// What became of every subject, image and table row that was found.
import type { Problem } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import type { DataSetup, PairingRow } from '../../contract/project/project';
import type { Census } from '../../contract/study/census';
import type { ImageRef } from '../../contract/study/study';
import type { Table } from '../../contract/study/table';
import { groupBy } from './lists';
import type { CovariateMatch } from './pairing/covariate-image';
import { imagesInUse, kindChoice } from './pairing/kinds';
import { imageKey } from './pairing/pairing';
import { looseKey, withoutSharedFolders } from './pairing/subject-ids';
import { isMissing } from './tables/cells';
import { inOtherGroup, OTHER_GROUP } from './tables/compared-levels';
import { isPaired, usedColumns, type JoinedRow } from './tables/join';

type Absence = Omit<Census['leftOut'][number], 'names'> & { name: string };

const ORDINALS = ['first', 'second'];
const isAnalysed = (row: PairingRow): boolean => row.included && isPaired(row);

function whyUnticked(setup: DataSetup, { fault, values }: JoinedRow): string {
  if (inOtherGroup(setup, { values })) return OTHER_GROUP;
  const columns = usedColumns(setup);
  const missing = columns.filter((name) => isMissing(values[name]));
  if (missing.length === 0) return "the user's choice";
  if (fault) return fault === 'absent' ? 'no row in the table' : 'an ID that fits the table in more than one way';
  return `no value for ${listed(missing)}`;
}

/** Everyone who has an image or a row of a subjects table, and is not analysed. */
function absentSubjects(setup: DataSetup, joined: JoinedRow[], third: CovariateMatch | null): Absence[] {
  const { rows, modalities } = setup;
  const paired = new Set(
    rows.filter(isPaired).flatMap(({ images }) => images.map((image) => image && imageKey(image))),
  );
  const pairedIds = new Set(rows.filter(isPaired).map(({ id }) => id));
  const everyImage = modalities.flatMap(({ images }) => images);
  for (const image of everyImage) if (image.id !== null && paired.has(imageKey(image))) pairedIds.add(image.id);
  // The IDs in another kind's names are believed if that kind has some that are known to be right.
  const believed = modalities.flatMap((modality) => [
    imagesInUse(modality),
    ...kindChoice(modality).kinds.flatMap(({ images }) =>
      images.some(({ id }) => pairedIds.has(id ?? '')) ? [images] : [],
    ),
  ]);
  const others = [
    ...believed.flat().flatMap(({ id }) => id ?? []),
    ...rows.flatMap(({ id, matchedBy }) => (matchedBy === 'table' ? id : [])),
  ].filter((id) => !pairedIds.has(id));
  const [all, inUse] = [modalities.map(({ images }) => images), modalities.map(imagesInUse)].map((lists) =>
    lists.map((images) => groupBy(images, ({ id }) => (id === null ? null : looseKey(id)))),
  );
  const whyUnpaired = (key: string): string => {
    const faults = ORDINALS.flatMap((ordinal, side) => {
      const count = inUse[side].get(key)?.length ?? 0;
      const lack = all[side].has(key) ? 'no image of the chosen kind' : 'no image';
      return count === 1 ? [] : `${count > 1 ? 'several images' : lack} in the ${ordinal} modality`;
    });
    return faults.join(' and ') || 'images that are not paired with each other';
  };
  return [
    ...[...groupBy(others, looseKey)].map(([key, [name]]) => ({ name, reason: whyUnpaired(key) })),
    ...rows.flatMap((row, at) =>
      isPaired(row) && !row.included
        ? {
            name: row.id,
            reason:
              third && !third.images[at] && !inOtherGroup(setup, joined[at])
                ? 'no single covariate image'
                : whyUnticked(setup, joined[at]),
          }
        : [],
    ),
  ].map((absence) => ({ what: 'subject', ...absence }));
}

/** Each image once, though both modalities may come from one folder. */
function absentImages({ rows, modalities }: DataSetup, analysed: Set<string>): Absence[] {
  const keysOf = (images: (ImageRef | null)[]): Set<string> =>
    new Set(images.flatMap((one) => (one ? imageKey(one) : [])));
  const inRows = keysOf(rows.flatMap(({ images }) => images));
  const unticked = keysOf(rows.filter(isPaired).flatMap(({ images }) => images));
  const everyImage = modalities.flatMap(({ images }) => images);
  const paths = withoutSharedFolders(everyImage.map(({ path }) => path));
  const kinds = new Map(
    modalities.flatMap((modality) =>
      kindChoice(modality).kinds.flatMap(({ name, images }) => images.map((image) => [image, name] as const)),
    ),
  );
  const seen = new Set(analysed);
  return everyImage.flatMap((image, at): Absence[] => {
    const key = imageKey(image);
    if (seen.size === seen.add(key).size) return [];
    const name = paths[at] + (image.volume === null ? '' : `,${image.volume + 1}`);
    const because = (reason: string, kind?: string): Absence[] => [{ what: 'image', name, reason, kind }];
    if (unticked.has(key)) return because('its subject is left out');
    if (image.id !== null)
      return inRows.has(key) ? because('no single partner') : because('not of the chosen kind', kinds.get(image));
    const { pattern } = modalities[at < modalities[0].images.length ? 0 : 1];
    return because(pattern === undefined ? 'no subject ID in its path' : 'does not fit the pattern');
  });
}

/** The covariate images that are not analysed, nor listed among the modalities' own. */
function absentCovariateImages(
  { modalities }: DataSetup,
  { modality }: CovariateMatch,
  analysed: Set<string>,
): Absence[] {
  const accounted = new Set([...analysed, ...modalities.flatMap(({ images }) => images.map(imageKey))]);
  const paths = withoutSharedFolders(modality.images.map(({ path }) => path));
  const inUse = new Set(imagesInUse(modality));
  return modality.images.flatMap((image, at): Absence[] => {
    if (accounted.has(imageKey(image))) return [];
    const name = paths[at] + (image.volume === null ? '' : `,${image.volume + 1}`);
    const otherKind = image.id !== null && !inUse.has(image);
    return [
      {
        what: 'image',
        name,
        reason: otherKind ? 'not the chosen kind of covariate image' : 'the covariate image of no analysed subject',
      },
    ];
  });
}

function absentRows(setup: DataSetup, joined: JoinedRow[], table: Table): Absence[] {
  const column = table.columns.indexOf(setup.table?.idColumn ?? '');
  const owners = new Map(joined.map(({ line }, at) => [line, setup.rows[at]]));
  const idOf = (cells: string[]): string => (column < 0 ? '' : cells[column]);
  const repeats = groupBy(table.rows, ({ cells }) => looseKey(idOf(cells)));
  const named = new Set(setup.modalities.flatMap(({ images }) => images.map(({ id }) => id && looseKey(id))));
  const why = (line: number, id: string): string => {
    if (owners.has(line)) return 'its subject is left out';
    if (id === '') return 'no ID';
    if ((repeats.get(looseKey(id))?.length ?? 0) > 1) return 'its ID is repeated';
    return named.has(looseKey(id)) ? 'its subject is left out' : 'no image has its ID';
  };
  return [
    ...table.rows.flatMap(({ line, cells }) => {
      const [owner, id] = [owners.get(line), idOf(cells)];
      return owner && isAnalysed(owner)
        ? []
        : { name: id ? `${id} (row ${line})` : `row ${line}`, reason: why(line, id) };
    }),
    ...(table.summaryLines ?? []).map((line) => ({ name: `row ${line}`, reason: 'totals or means' })),
  ].map((absence) => ({ what: 'row', ...absence }));
}

export function takeCensus(
  setup: DataSetup,
  joined: JoinedRow[],
  table: Table | null,
  third: CovariateMatch | null = null,
): Census {
  const analysed = setup.rows.filter(isAnalysed);
  const analysedImages = new Set(analysed.flatMap(({ images }) => images.flatMap((one) => (one ? imageKey(one) : []))));
  third?.images.forEach((image, at) => image && isAnalysed(setup.rows[at]) && analysedImages.add(imageKey(image)));
  const subjects = absentSubjects(setup, joined, third);
  const images = [
    ...absentImages(setup, analysedImages),
    ...(third ? absentCovariateImages(setup, third, analysedImages) : []),
  ];
  const rows = table ? absentRows(setup, joined, table) : [];
  const searched = [...setup.modalities, ...(third ? [third.modality] : [])];
  const folders = [...new Set(searched.flatMap(({ unreadable }) => unreadable ?? []))].map((name): Absence => ({
    what: 'folder',
    name,
    reason: 'could not be read',
  }));
  const rowCount = table && table.rows.length + (table.summaryLines?.length ?? 0);
  const groups = groupBy([...subjects, ...images, ...rows, ...folders], ({ what, reason, kind }) =>
    [what, reason, kind].join(),
  );
  return {
    subjects: { found: analysed.length + subjects.length, analysed: analysed.length },
    images: { found: analysedImages.size + images.length, analysed: analysedImages.size },
    rows: rowCount === null ? null : { found: rowCount, analysed: rowCount - rows.length },
    leftOut: [...groups.values()].map((group) => {
      const [{ what, reason, kind }] = group;
      return { what, reason, ...(kind !== undefined && { kind }), names: group.map(({ name }) => name) };
    }),
  };
}

/** "61 found, 59 analysed, 2 left out" */
export function describeCount({ found, analysed }: Census['subjects']): string {
  const [all, kept, rest] = [found, analysed, found - analysed].map((count) => count.toLocaleString('en-US'));
  return `${all} found, ${kept} analysed, ${rest} left out`;
}

export function countsOf({ subjects, images, rows }: Census): { title: string; count: Census['subjects'] }[] {
  return [
    { title: 'Subjects', count: subjects },
    { title: 'Images', count: images },
    ...(rows ? [{ title: 'Table rows', count: rows }] : []),
  ];
}

/** "2 subjects, no row in the table" */
export function describeAbsence({ what, reason, kind, names }: Census['leftOut'][number]): string {
  return `${counted(names.length, what === 'row' ? 'table row' : what)}, ${reason}${kind ? ` (${kind})` : ''}`;
}

/** Counts only, so that it can be shared. */
export function censusNote(census: Census): Problem {
  const { found, analysed } = census.subjects;
  const reasons = census.leftOut.flatMap(({ what, reason, names }) =>
    what === 'subject' ? `${reason}: ${names.length}` : [],
  );
  const methods = `Of ${counted(found, 'subject')} found, ${found - analysed} ${found - analysed > 1 ? 'were' : 'was'} left out (${reasons.join('; ')}).`;
  return {
    severity: 'note',
    cause: countsOf(census)
      .map(({ title, count }) => `${title}: ${describeCount(count)}.`)
      .join(' '),
    ...(found > analysed && { methods }),
  };
}

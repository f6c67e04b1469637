// The columns of the paper's tables.
import { scaleLabel } from '../../../contract/analysis/scales';
import { capitalised, describeInterval, describeNumber, describeP, fixed } from '../../../contract/common/wording';
import type { Interval, RegionTest } from '../../../contract/run/findings';
import type { Question, Words } from '../../analysis/resolve';
import { regionOrSpread } from '../../findings/cluster-names';
import type { Sign, SignedSet, VoxelSetSummary } from '../../findings/clusters';
import { describeGroup, type WithGroups } from '../../findings/group-estimates';
import { regionTitle } from '../../findings/region-titles';

/** As it is printed, and as a spreadsheet holds it. A CSV file takes `code` where there is one. */
export interface TableCell {
  text: string;
  value: string | number | null;
  code?: string;
}

/** Some headings depend on the question or on the kind of space. */
type Title = string | ((words: Words) => string);

export interface Column<Row> {
  title: Title;
  cell: (row: Row, words: Words) => TableCell;
  isText?: boolean;
}

export const text = (value: string): TableCell => ({ text: value, value });

export function whole(value: number | null): TableCell {
  return value === null
    ? { text: '', value }
    : { text: Math.round(value).toLocaleString('en-US'), value: Math.round(value) };
}

export function decimal(value: number | undefined, shown = 2, kept = 4): TableCell {
  if (value === undefined) return { text: '', value: null };
  return { text: fixed(value, shown), value: Number(value.toFixed(kept)) + 0 };
}

export function extent(size: number | undefined, { roundExtent }: Words): TableCell {
  if (size === undefined) return { text: '', value: null };
  return { text: describeNumber(roundExtent(size)), value: roundExtent(size) };
}

export function column<Row>(title: Title, cell: (row: Row, words: Words) => TableCell, isText = false): Column<Row> {
  return { title, cell, isText };
}

export const REGION = column<{ region: string }>(
  'Region',
  ({ region }) => ({ ...text(regionTitle(region)), code: region }),
  true,
);
export const NUMBER = column<{ id: number }>('Cluster', ({ id }) => whole(id));
export const signColumn = ({ columnTitles, shortDirection }: Words): Column<{ sign: Sign }> =>
  column(columnTitles.sign, ({ sign }) => text(shortDirection[sign]), true);
export const NAME = column<SignedSet>('Region', (set) => ({ ...text(set.name), code: regionOrSpread(set) }), true);
export const VOXELS = column<{ voxels: number }>(
  ({ places }) => capitalised(places),
  ({ voxels }) => whole(voxels),
);
export const VOLUME = column<VoxelSetSummary>('mm³', ({ volume, area }, words) =>
  extent(area ? undefined : volume, words),
);
export const AREA = column<VoxelSetSummary>('mm²', ({ area }, words) => extent(area, words));
export const CENTRE = column<VoxelSetSummary>('Centre', ({ center }, words) => text(words.describePoint(center)));
export const MODEL_R = column<VoxelSetSummary>(
  ({ columnTitles }) => columnTitles.mean,
  ({ meanCorrelation }) => decimal(meanCorrelation),
);
/** The spread over voxels. In print it would be taken for an uncertainty, so only CSV files have it. */
export const SPREAD = column<VoxelSetSummary>('SD', ({ sdCorrelation }) => decimal(sdCorrelation));
export const PIP = column<{ pip: number }>('PIP', ({ pip }) => decimal(pip));
export const SAMPLE_R = column<{ sampleCorrelation: number }>(
  ({ sampleTitle }) => sampleTitle,
  (row) => decimal(row.sampleCorrelation),
);
export function pCell(p: number | null, absent = describeP(null)): TableCell {
  return p === null ? { text: absent, value: null } : { text: describeP(p), value: Number(p.toFixed(6)) };
}

export const P = column<SignedSet>('Corrected p', ({ pFwe }) => pCell(pFwe));
export const REGION_PS = [
  column<{ test?: RegionTest }>('p', ({ test }) => pCell(test?.p ?? null, '')),
  column<{ test?: RegionTest }>('Corrected p', ({ test }) => pCell(test?.pFwe ?? null, '')),
];
export const SCALE = column<SignedSet>('Scale', (set) => ({ ...text(scaleLabel(set)), code: set.scale ?? '' }), true);
export const FINER_ONLY = column<SignedSet>('Finer scale only', ({ finerOnly }) => text(String(finerOnly ?? '')), true);

interface Resampled {
  evidence?: { interval: Interval };
}

export const INTERVAL = column<Resampled>('95% interval', ({ evidence }) =>
  text(evidence ? describeInterval(evidence.interval) : ''),
);
export const BOUNDS = [
  column<Resampled>('Lower', ({ evidence }) => decimal(evidence?.interval.lower)),
  column<Resampled>('Upper', ({ evidence }) => decimal(evidence?.interval.upper)),
];

/** Each of the compared correlations with its interval: in one cell for print, and in three for a CSV file. */
export function groupColumns({ compared }: Question): Record<'printed' | 'csv', Column<WithGroups>[]> {
  return {
    printed: compared.flatMap(({ where, isUniform }, group) =>
      isUniform ? [] : column<WithGroups>(`r ${where}`, (row) => text(describeGroup(row, group))),
    ),
    csv: compared.flatMap(({ where }, group) => [
      column<WithGroups>(`r ${where}`, (row) => decimal(row.groupCorrelations?.[group])),
      column<WithGroups>(`Lower ${where}`, ({ evidence }) => decimal(evidence?.groupIntervals?.[group].lower)),
      column<WithGroups>(`Upper ${where}`, ({ evidence }) => decimal(evidence?.groupIntervals?.[group].upper)),
    ]),
  };
}

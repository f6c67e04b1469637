import { MEASURE_NAMES, SIGNS, type Simulation } from '../../../contract/tools/simulation';
import { toCsv, type Cell } from '../../formats/csv';
import type { PowerCurve } from '../../simulation/power';

function cell(value: number | null | undefined): Cell {
  return typeof value === 'number' ? Number(value.toFixed(6)) : null;
}

/** A row per sample size, map and sign. */
export function summaryCsv({ summary, options }: Simulation): string {
  return toCsv(
    ['subjects', 'method', 'confirmed', 'sign', 'replicates', ...MEASURE_NAMES.flatMap((name) => [name, `${name}_se`])],
    summary.flatMap((row) =>
      SIGNS.map((sign) => [
        ...[row.subjects, row.method, row.confirmed, sign, options.replicates],
        ...MEASURE_NAMES.flatMap((name) => [cell(row[sign][name]?.mean), cell(row[sign][name]?.standardError)]),
      ]),
    ),
  );
}

export function replicatesCsv({ replicates }: Simulation): string {
  return toCsv(
    ['subjects', 'method', 'confirmed', 'sign', 'replicate', ...MEASURE_NAMES],
    replicates.flatMap((row) =>
      SIGNS.map((sign) => [
        ...[row.subjects, row.method, row.confirmed, sign, row.replicate],
        ...MEASURE_NAMES.map((name) => cell(row[sign][name])),
      ]),
    ),
  );
}

export function powerCsv({ points }: PowerCurve): string {
  const rows = points.map(({ subjects, power, lower, upper }) => [subjects, ...[power, lower, upper].map(cell)]);
  return toCsv(['subjects', 'power', 'lower', 'upper'], rows);
}

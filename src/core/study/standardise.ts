import type { Projection } from '../design/residualiser';
import { indicesWhere, sequence } from '../numeric/arrays';
import { doubles, part, withHeap, type Integers, type Matrix } from '../numeric/heap';
import { onHeap } from '../numeric/move';
import { PlaceSheet, SHEET_WIDTH, type Weights } from '../numeric/place-sheet';

/** A spread this small beside a voxel's own size is single-precision rounding, not variation. */
const CONSTANT = 3e-7;

/** Does for a sheet of places what `Residualiser.toRows` does for one, but leaves each row where its subject's was. */
class Adjuster {
  readonly rows: Integers;
  private readonly everyone: Weights;
  private readonly normals: Weights[];

  constructor({ subjectCount, rowSubjects, normals }: Projection) {
    this.rows = onHeap(Int32Array.from(rowSubjects));
    this.everyone = { rows: onHeap(sequence(subjectCount)), weights: doubles(subjectCount).fill(1) };
    this.normals = normals.map(({ subjects, entries }) => {
      const weights = doubles(entries.length);
      weights.set(entries);
      return { rows: onHeap(subjects), weights };
    });
  }

  /**
   * Gives the factor that standardises each place, or 0 if it does not vary.
   * `unit` is one more column to remove at each place: rows of length 1, or all zero.
   */
  adjust(sheet: PlaceSheet, unit?: PlaceSheet): Float64Array {
    const { rows, everyone } = this;
    const sizes = sheet.productsWith(sheet, everyone.rows);
    sheet.removeAlong(everyone, everyone.rows.length);
    // A reflection takes off twice the part along its normal.
    for (const normal of this.normals) sheet.removeAlong(normal, 1 / 2);
    if (unit) sheet.subtract(unit, sheet.productsWith(unit, rows), rows);
    return sheet
      .productsWith(sheet, rows)
      .map((spread, place) => (spread > CONSTANT * CONSTANT * sizes[place] ? Math.sqrt(rows.length / spread) : 0));
  }
}

export interface Standardised {
  /** The listed columns that were not constant. They now stand first in each image, in order. */
  kept: Int32Array;
  /** At how many of them the covariate image did not vary, so that it was not adjusted for. */
  unadjusted: number;
}

/**
 * Regresses the covariates, and any covariate image, out of each listed column and scales it to a mean square of 1, in
 * place. `images` are the two modalities and any covariate image, as subjects × columns, and the projection's rows
 * become their first. The covariate image is left adjusted, scaled and moved up alike.
 */
export function standardise(images: Matrix[], columns: Int32Array, projection: Projection): Standardised {
  return withHeap(() => {
    const adjuster = new Adjuster(projection);
    const { rows } = adjuster;
    const sheets = images.map(() => new PlaceSheet(projection.subjectCount));
    const [unit, root] = [sheets.at(2), Math.sqrt(rows.length)];
    const [listed, roots] = [onHeap(columns), new Float64Array(SHEET_WIDTH).fill(root)];
    const kept: number[] = [];
    let unadjusted = 0;
    for (let start = 0; start < columns.length; start += SHEET_WIDTH) {
      const group = part(listed, start, SHEET_WIDTH);
      sheets.forEach((sheet, role) => sheet.take(images[role], group));
      const toUnit = unit && adjuster.adjust(unit).map((factor) => factor / root);
      if (toUnit) unit.scale(toUnit, rows);
      const scales = [adjuster.adjust(sheets[0], unit), adjuster.adjust(sheets[1], unit), roots];
      const varying = indicesWhere(group.length, (place) => scales[0][place] > 0 && scales[1][place] > 0);
      withHeap(() => {
        const chosen = onHeap(varying);
        sheets.forEach((sheet, role) => sheet.put(rows, scales[role], images[role], kept.length, chosen));
      });
      for (const place of varying) {
        if (toUnit?.[place] === 0) unadjusted++;
        kept.push(group[place]);
      }
    }
    return { kept: Int32Array.from(kept), unadjusted };
  });
}

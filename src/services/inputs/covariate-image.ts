// Why the command line cannot give everyone a covariate image, and the flags that would.
import { InputError } from '../../contract/common/problem';
import { counted, listed } from '../../contract/common/wording';
import type { DataSetup, PairingRow } from '../../contract/project/project';
import type { StudySource } from '../../contract/study/study';
import { matchCovariateImages, rowsLackingImage } from '../../core/cohort/pairing/covariate-image';

const BY_TABLE = 'name the images in the column covariate_image of a subjects table';
const REMEDIES = {
  kind: 'Name one, or a part of it that no other has, with --covariate-kind.',
  pattern: `Say where the ID stands with --covariate-pattern, as in 'smwp1{id}.nii', or ${BY_TABLE}.`,
  'volume-ids': `List the volumes' subjects with --volume-ids, or ${BY_TABLE}.`,
};

/** The rows, with those who lack a covariate image left out if that was asked for. */
export function rowsWithCovariateImage(setup: DataSetup, source: StudySource, dropMissing = false): PairingRow[] {
  const match = matchCovariateImages(setup);
  const file = source.covariateImage?.path ?? ('subjects' in source ? source.subjects : undefined);
  if (match?.fault) throw new InputError({ file, cause: match.fault.cause, remedy: REMEDIES[match.fault.needs] });
  const lacking = new Set(rowsLackingImage(setup, match));
  if (dropMissing || lacking.size === 0)
    return setup.rows.map((row) => (lacking.has(row) ? { ...row, included: false } : row));
  const ids = [...lacking].map(({ id }) => id);
  throw new InputError({
    file,
    cause: `There is no covariate image, or more than one, for ${counted(ids.length, 'subject')}: ${listed(ids, 30)}.`,
    remedy: 'Give each of them one, or add --drop-missing to leave them out.',
  });
}

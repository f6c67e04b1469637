// Gives each subject their third image, which is adjusted for voxel by voxel.
import type { Problem } from '../../../contract/common/problem';
import { counted, listed } from '../../../contract/common/wording';
import type { DataSetup, Modality } from '../../../contract/project/project';
import type { ImageRef } from '../../../contract/study/study';
import { isPaired } from '../tables/join';
import { identifySubjects } from './identify';
import { imagesInUse, kindChoice } from './kinds';
import { describeImage, isStack } from './pairing';
import { matchIds } from './subject-ids';

export interface CovariateMatch {
  /** With the IDs that were read. */
  modality: Modality;
  /** For each row of the pairing. */
  images: (ImageRef | null)[];
  /** Why nobody was given one, and what would settle it. */
  fault?: { cause: string; needs: 'kind' | 'pattern' | 'volume-ids' };
  problems: Problem[];
}

const isUnnamedStack = (modality: Modality): boolean =>
  isStack(modality) && modality.images.every(({ id }) => id === null);

function refused({ rows }: DataSetup, modality: Modality, fault: CovariateMatch['fault']): CovariateMatch {
  return { modality, images: rows.map(() => null), fault, problems: [] };
}

/** Only beside two 4D files of the same length, in which each subject has the same place. */
function byOrder(setup: DataSetup, modality: Modality): CovariateMatch {
  const { rows, modalities } = setup;
  const [{ path }] = modality.images;
  const inStep = rows.filter(isPaired).every(({ images: [first, second] }) => first?.volume === second?.volume);
  if (!inStep || !modalities.every((other) => isStack(other) && other.images.length === modality.images.length)) {
    const cause = `The 4D file of covariate images does not name the subjects of its ${counted(modality.images.length, 'volume')}, and the modalities are not 4D files of that length.`;
    return refused(setup, modality, { cause, needs: 'volume-ids' });
  }
  const cause = 'The covariate images are paired by their order in the 4D file.';
  return {
    modality,
    images: rows.map(({ images: [first] }) => first && { path, volume: first.volume }),
    problems: [{ severity: 'note', cause, remedy: 'Make sure that it is the order of the other two.' }],
  };
}

function byId(setup: DataSetup, given: Modality): CovariateMatch {
  const { rows, modalities, table } = setup;
  // Their rows are then numbered, and a number could be taken for an ID.
  if (modalities.every(isUnnamedStack) && !(table?.idColumn && rows.some(({ matchedBy }) => matchedBy === 'table'))) {
    const cause = "The modalities' 4D files do not name their subjects, so covariate images cannot be paired by ID.";
    return refused(setup, given, { cause, needs: 'volume-ids' });
  }
  // An unpaired subject may be the one whom an image is meant for, so they make a loose match ambiguous.
  const paired = new Set(rows.filter(isPaired).map(({ id }) => id));
  const wanted = rows.map((row) => (isPaired(row) || !paired.has(row.id) ? row.id : null));
  const ids = wanted.filter((id) => id !== null);
  const known: Modality = { name: '', kind: null, images: ids.map((id) => ({ path: id, volume: null, id })) };
  const { modalities: read, doubt } = identifySubjects([known, given], ids);
  const [, modality] = read;
  const { open, kinds } = kindChoice(modality);
  if (open !== null && kinds.length > 0) {
    const lead =
      open === 'none'
        ? `No covariate image is of the kind "${modality.kind}". The kinds are`
        : 'The subjects have several covariate images each:';
    const names = kinds.map(({ name }) => name);
    return refused(setup, modality, { cause: `${lead} ${listed(names, 20)}.`, needs: 'kind' });
  }
  if (doubt) {
    const cause = `It is not clear whose each covariate image is. ${doubt.cause}`;
    return refused(setup, modality, { cause, needs: 'pattern' });
  }
  const inUse = imagesInUse(modality);
  const matches = matchIds(
    wanted,
    inUse.map(({ id }) => id),
  );
  if (paired.size > 0 && !matches.some(Boolean))
    return refused(setup, modality, { cause: "No covariate image has a subject's ID.", needs: 'pattern' });
  const similar = matches.flatMap((match, at) =>
    match && !match.exact ? `${rows[at].id} with ${describeImage(inUse[match.index])}` : [],
  );
  const lead = `The covariate image's ID is written differently for ${counted(similar.length, 'subject')}`;
  return {
    modality,
    images: matches.map((match) => match && { path: inUse[match.index].path, volume: inUse[match.index].volume }),
    problems:
      similar.length > 0 ? [{ severity: 'note', cause: `${lead}: ${listed(similar)}.`, anonymous: `${lead}.` }] : [],
  };
}

/** Null if the set-up has no covariate image. */
export function matchCovariateImages(setup: DataSetup): CovariateMatch | null {
  const { covariateImage: given } = setup;
  if (!given) return null;
  if (setup.rows.length === 0) return refused(setup, given, undefined);
  return isUnnamedStack(given) ? byOrder(setup, given) : byId(setup, given);
}

/** The included rows that have no covariate image, or several. */
export function rowsLackingImage({ rows }: DataSetup, match: CovariateMatch | null): DataSetup['rows'] {
  return rows.filter((row, at) => match && row.included && isPaired(row) && !match.images[at]);
}

// Looks for a set-up's images again, where the user chose them.
import type { DataSetup, Modality } from '../../contract/project/project';
import type { FoundFiles, Rescanned } from '../../contract/window/requests/data';
import { sharedFolder } from '../../core/cohort/pairing/subject-ids';
import { exists } from '../system/files';
import type { Installation } from '../system/installation';
import { findImages } from './find-files';
import { readSubjectsSetup } from './subjects-file';

/** Earlier releases did not record what was chosen. Images whose IDs came from their paths were found in their folder. */
function sourcesOf({ sources, images }: Modality): string[] {
  const paths = [...new Set(images.map(({ path }) => path))];
  return sources ?? (paths.length > 1 && images.some(({ form }) => form !== undefined) ? [sharedFolder(paths)] : []);
}

async function searchAgain(installation: Installation, modality: Modality | undefined): Promise<FoundFiles | null> {
  const sources = modality ? sourcesOf(modality) : [];
  if (sources.length === 0) return null;
  const present = await Promise.all(sources.map(exists));
  // With nothing left, the search names what is gone.
  const found = await findImages(
    installation,
    present.includes(true) ? sources.filter((_, at) => present[at]) : sources,
  );
  return { ...found, sources };
}

export async function rescan(installation: Installation, data: DataSetup): Promise<Rescanned> {
  const isListed = data.rows.some(({ matchedBy }) => matchedBy === 'table');
  const table = data.subjectsTable ?? (isListed ? data.table?.path : undefined);
  const searched = [...data.modalities, data.covariateImage].map((modality) => searchAgain(installation, modality));
  return {
    found: await Promise.all(searched),
    listed: table === undefined ? null : (await readSubjectsSetup(table)).setup,
  };
}

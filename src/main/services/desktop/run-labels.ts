import { InputError, toOutcome, type Problem } from '../../../contract/problem';
import { labelMask, type Labelling } from '../../../core/inference/atlas';
import { readOwnAtlas } from '../own-atlas';
import type { StoredResults } from '../run/read-results';
import type { Session } from './session';

/** By the project's own atlas if it has one that serves, else by AAL if the run is in MNI space. */
export async function runLabels(
  { installation, current }: Session,
  { record, mask }: StoredResults,
): Promise<{ labelling: Labelling | null; own: boolean; problem: Problem | null }> {
  const { atlas } = current.project.content;
  const own =
    atlas &&
    (await toOutcome(async () => {
      const labelling = labelMask(mask, await readOwnAtlas(installation, atlas));
      if (labelling.labels.some(Boolean)) return labelling;
      throw new InputError({
        file: atlas.image,
        cause: 'The atlas labels none of the analysed voxels.',
        remedy: 'Choose one in the same space as the images.',
      });
    }));
  if (own?.ok) return { labelling: own.value, own: true, problem: null };
  return {
    labelling: record.atlas === null ? null : labelMask(mask, await installation.atlas()),
    own: false,
    problem: own?.problem ?? null,
  };
}

import { basename } from 'node:path';
import { InputError, type Problem } from '../../contract/common/problem';
import { counted } from '../../contract/common/wording';
import { DEFAULT_ATLAS_PROBABILITY, type OwnAtlas } from '../../contract/study/atlas';
import type { Mask, SurfaceMask } from '../../contract/study/space';
import { decodeText } from '../../core/cohort/tables/text';
import { withoutImageExtension } from '../../core/formats/image-names';
import { fitRegionList } from '../../core/formats/region-lists/fit-list';
import { readRegionList } from '../../core/formats/region-lists/region-list';
import { labelMask, labelPlaces, type Atlas, type Labelling } from '../../core/space/atlas/atlas';
import type { Pool } from '../system/pool';
import { readSmallFile } from './table-file';

export interface AtlasReading {
  /** The least probability at which a voxel has a label. Null unless the atlas is probabilistic. */
  probability: number | null;
  /** What does not fit, and what was done with it. */
  problems: Problem[];
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

export async function readOwnAtlas(
  pool: Pool,
  { image: file, names, probability = DEFAULT_ATLAS_PROBABILITY }: OwnAtlas,
): Promise<AtlasReading & { atlas: Atlas }> {
  const { labels, numbers, probabilistic } = await pool.run('readAtlas', { file, probability });
  const { regionNames, problems } =
    names === null
      ? { regionNames: new Map<number, string>(), problems: [] }
      : fitRegionList(
          readRegionList(decodeText(await readSmallFile(names)).text, names),
          { labels: numbers, probabilistic },
          names,
        );
  const stem = withoutImageExtension(basename(file));
  const name = probabilistic ? `${stem} (most probable region, from ${percent(probability)})` : stem;
  const source = `Regions are from the atlas ${stem}, which has ${counted(numbers.length, 'region')}`;
  const notes: Problem[] = [
    {
      severity: 'note',
      cause: probabilistic
        ? `${source} as probability maps. A voxel gets the most probable, if that reaches ${percent(probability)}.`
        : `${source}.`,
      remedy: names === null ? 'They go by number, since no list of names is given.' : undefined,
    },
  ];
  if (labels.grid.spaceCode === 0) {
    const cause = "The atlas's header states no orientation, so its left and right are unknown.";
    notes.push({ severity: 'warning', file, cause, remedy: 'Restore its orientation before reporting a side.' });
  }
  return {
    atlas: { name, labels, regionNames },
    probability: probabilistic ? probability : null,
    problems: [...notes, ...problems],
  };
}

/** A parcellation carries its own names. */
async function readParcellation(
  pool: Pool,
  { image: file, names }: OwnAtlas,
  mask: SurfaceMask,
): Promise<AtlasReading & { labelling: Labelling }> {
  if (names !== null) {
    const cause = 'On a surface, the names of regions come from the atlas itself.';
    throw new InputError({ file: names, cause, remedy: 'Leave this list out.' });
  }
  const stem = withoutImageExtension(basename(file)).replace(/^[lr]h\.|\.dlabel$/g, '');
  const atlas = { name: stem, ...(await pool.run('readSurfaceAtlas', { file, surface: mask.surface })) };
  const cause = `Regions are from the atlas ${stem}, which has ${counted(atlas.regionNames.size, 'region')}.`;
  return { labelling: labelPlaces(mask, atlas), probability: null, problems: [{ severity: 'note', cause }] };
}

export const BLOCKS_STAY_AAL: Problem = {
  severity: 'note',
  cause: "The blocks are AAL's regions. Your own atlas only names the results.",
  methods: 'The blocks followed the regions of the AAL atlas.',
};

/** Refuses an atlas that lies elsewhere than the mask. */
export async function ownLabelling(
  pool: Pool,
  own: OwnAtlas,
  mask: Mask,
): Promise<AtlasReading & { labelling: Labelling }> {
  const reading = mask.surface
    ? await readParcellation(pool, own, mask)
    : await readOwnAtlas(pool, own).then(({ atlas, ...rest }) => ({ ...rest, labelling: labelMask(mask, atlas) }));
  if (reading.labelling.labels.some(Boolean)) return reading;
  throw new InputError({
    file: own.image,
    cause: 'The atlas labels no part of the analysed mask.',
    remedy: 'Choose one in the same space as the images.',
  });
}

import { basename } from 'node:path';
import { InputError } from '../../contract/problem';
import type { Project } from '../../contract/project';
import { parseRegionNames, type Atlas } from '../../core/inference/atlas';
import { decodeText } from '../../core/study/text';
import type { Installation } from './installation';
import { withPool } from './pool';
import { readSmallFile } from './table-file';

export async function readOwnAtlas(
  installation: Installation,
  { image, names }: NonNullable<Project['atlas']>,
): Promise<Atlas> {
  const labels = await withPool(installation, { threads: 1 }, (pool) =>
    pool.run('readImage', { path: image, volume: null }),
  );
  if (labels.values.some((value) => Math.abs(value - Math.round(value)) > 0.01)) {
    const remedy = 'Choose an image with one whole number per region, not a probability map.';
    throw new InputError({ file: image, cause: 'This is not a label image: it holds fractions.', remedy });
  }
  const regionNames =
    names === null ? new Map<number, string>() : parseRegionNames(decodeText(await readSmallFile(names)).text);
  if (names !== null && regionNames.size === 0) {
    throw new InputError({
      file: names,
      cause: 'No region names were found.',
      remedy: 'Give one line per region: its number, then its name.',
    });
  }
  return { name: basename(image).replace(/\.nii(\.gz)?$/i, ''), labels, regionNames };
}

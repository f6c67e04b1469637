import { basename } from 'node:path';
import { InputError } from '../../contract/problem';
import type { Project } from '../../contract/project';
import { withoutImageExtension } from '../../core/formats/image-names';
import { parseRegionNames, type Atlas } from '../../core/inference/atlas';
import { decodeText } from '../../core/cohort/text';
import type { Installation } from './installation';
import { withPool } from './pool';
import { readSmallFile } from './table-file';

export async function readOwnAtlas(
  installation: Installation,
  { image, names }: NonNullable<Project['atlas']>,
): Promise<Atlas> {
  const labels = await withPool(installation, { threads: 1 }, (pool) => pool.run('readLabels', image));
  const regionNames =
    names === null ? new Map<number, string>() : parseRegionNames(decodeText(await readSmallFile(names)).text);
  if (names !== null && regionNames.size === 0) {
    throw new InputError({
      file: names,
      cause: 'No region names were found.',
      remedy: 'Give one line per region: its number, then its name.',
    });
  }
  return { name: withoutImageExtension(basename(image)), labels, regionNames };
}

import { InputError, toOutcome, type Problem } from '../../contract/common/problem';
import type { Series } from '../../contract/tools/falff';
import { isImageName, oncePerImage } from '../../core/formats/image-names';
import { filesBelow, isFolder } from '../inputs/find-files';
import type { Installation } from '../system/installation';
import { withPool } from '../system/pool';

/** The chosen files, and the 4D images in and below the chosen folders. */
export function findSeries(
  installation: Installation,
  chosen: string[],
): Promise<{ series: Series[]; problems: Problem[] }> {
  return withPool(installation, { threads: 1 }, async (pool) => {
    const series: Series[] = [];
    const problems: Problem[] = [];
    const unreadable: string[] = [];
    for (const path of chosen) {
      const searched = await isFolder(path);
      for (const file of searched ? oncePerImage(await filesBelow(path, isImageName, unreadable)) : [path]) {
        const outcome = await toOutcome(() => pool.run('inspectSeries', file));
        if (!outcome.ok) problems.push(outcome.problem);
        else if (!searched || outcome.value.volumeCount > 1) series.push(outcome.value);
      }
    }
    for (const file of unreadable)
      problems.push({ severity: 'warning', file, cause: 'The folder could not be read, so it was not searched.' });
    if (series.length + problems.length > 0) return { series, problems };
    const remedy = "Choose the folder that holds the subjects' resting-state series.";
    throw new InputError({ file: chosen[0], cause: 'There is no 4D image here.', remedy });
  });
}

import { InputError } from '../../contract/common/problem';
import { listed } from '../../contract/common/wording';
import { regionName, type Labelling } from '../space/atlas/atlas';
import { namesRegion } from './region-titles';

/** The codes of the atlas's regions that lie in the mask, in the order of their labels. */
export function regionsIn(labelling: Labelling | null): string[] {
  if (!labelling) return [];
  const labels = [...new Set(labelling.labels)].filter((label) => label !== 0).sort((one, other) => one - other);
  return labels.map((label) => regionName(labelling.regionNames, label));
}

/** A mistyped name would silently change what the correction covers. */
export function requireRegions(names: string[] | undefined, labelling: Labelling | null): void {
  const regions = names ? regionsIn(labelling) : [];
  const unknown = names?.find((name) => !regions.some((region) => namesRegion(name, region)));
  if (unknown === undefined) return;
  const alike = regions.filter((region) => region.toLowerCase().includes(unknown.slice(0, 4).toLowerCase()));
  throw new InputError({
    cause: `The region of interest "${unknown}" is not among the atlas regions in the mask.`,
    remedy:
      regions.length === 0
        ? 'This study has no atlas. Give one, or name no regions.'
        : `Name regions such as ${listed(alike.length > 0 ? alike : regions, 4)}.`,
  });
}

// Which JSON files describe an image, by the inheritance principle of BIDS.
import { withoutImageExtension } from './image-names';

/** Those of a folder's files that apply to the image, the most specific first. */
export function sidecarsAmong(names: string[], imageName: string): string[] {
  const stem = withoutImageExtension(imageName);
  const own = stem.split('_');
  const partsOf = (name: string): string[] => name.slice(0, -'.json'.length).split('_');
  const applies = (parts: string[]): boolean =>
    parts.at(-1) === own.at(-1) && parts.slice(0, -1).every((entity) => entity.includes('-') && own.includes(entity));
  return names
    .filter(
      (name) => name === `${stem}.json` || (isBidsName(imageName) && name.endsWith('.json') && applies(partsOf(name))),
    )
    .sort((a, b) => partsOf(b).length - partsOf(a).length);
}

/** Only these inherit. Any other image has at most a sidecar of its own name, as dcm2niix writes. */
export function isBidsName(imageName: string): boolean {
  return /^sub-[^_]+_/.test(imageName);
}

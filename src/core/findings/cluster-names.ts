import { counted, listed, percent } from '../../contract/common/wording';
import { sum } from '../numeric/arrays';
import { UNLABELLED } from '../space/atlas/atlas';
import { regionPhrase, regionTitle } from './region-titles';

const MAIN_REGIONS = 3;
const WIDESPREAD_NAME = 'Widespread:';
/** Shares of the mask from which a cluster is widespread: with no main regions, and with no atlas to name any. */
const WIDESPREAD = { labelled: 0.1, unlabelled: 0.5 };

interface Share {
  region: string;
  share: number;
}

/** `regions` come largest first, and are empty without an atlas. */
export function isWidespread(regions: Share[], shareOfMask: number): boolean {
  if (regions.length === 0) return shareOfMask >= WIDESPREAD.unlabelled;
  const main = regions.filter(({ region }) => region !== UNLABELLED).slice(0, MAIN_REGIONS);
  const held = sum(main.map(({ share }) => share));
  return shareOfMask >= WIDESPREAD.labelled && regions.length > 2 * MAIN_REGIONS && held <= 0.5;
}

/** For a CSV file: the code of a cluster's main region, unless it is so widespread that this would mislead. */
export function regionOrSpread({ region, name }: { region: string; name?: string }): string {
  return name?.startsWith(WIDESPREAD_NAME) ? name : region;
}

/**
 * One region, if that holds most of the cluster; else its main regions, or how far it spreads. Empty
 * where there is no atlas and nothing to say.
 */
export function clusterName(regions: Share[], shareOfMask: number): string {
  const widespread = `${WIDESPREAD_NAME} ${percent(shareOfMask)} of the mask`;
  if (regions.length === 0) return isWidespread(regions, shareOfMask) ? widespread : '';
  const labelled = regions.filter(({ region }) => region !== UNLABELLED);
  if (labelled.length === 0) return regionTitle(UNLABELLED);
  if (labelled[0].share > 0.5) return regionTitle(labelled[0].region);
  const main = regions.slice(0, MAIN_REGIONS);
  if (isWidespread(regions, shareOfMask)) return `${widespread}, ${counted(labelled.length, 'region')}`;
  const parts = main.map(
    ({ region, share }, index) => `${index === 0 ? regionTitle(region) : regionPhrase(region)} (${percent(share)})`,
  );
  const rest = regions.length - main.length;
  return listed(rest > 0 ? [...parts, `${rest} more`] : parts);
}

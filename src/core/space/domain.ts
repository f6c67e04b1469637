import type { Mask } from '../../contract/study/space';
import type { Domain } from './domain-type';
import { surfaceDomain } from './surface/surface-domain';
import { voxelDomain } from './volume/voxel-domain';

const known = new WeakMap<Mask, Domain>();

/** A mask is plain data, which crosses threads. This is what it means. */
export function domainOf(mask: Mask): Domain {
  const domain = known.get(mask) ?? (mask.surface ? surfaceDomain(mask) : voxelDomain(mask));
  known.set(mask, domain);
  return domain;
}

import type { Mask } from '../../contract/study/space';
import type { Domain } from './domain-type';
import { surfaceDomain } from './surface/surface-domain';
import { voxelDomain } from './volume/voxel-domain';

const known = new WeakMap<Mask, Domain>();

/** The geometry of a mask. The mask itself is plain data, so that it can cross threads. */
export function domainOf(mask: Mask): Domain {
  const domain = known.get(mask) ?? (mask.surface ? surfaceDomain(mask) : voxelDomain(mask));
  known.set(mask, domain);
  return domain;
}

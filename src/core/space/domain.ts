import { InputError } from '../../contract/problem';
import type { Mask } from '../../contract/space';
import type { Domain } from './domain-type';
import { surfaceDomain } from './surface-domain';
import { voxelDomain } from './voxel-domain';

const known = new WeakMap<Mask, Domain>();

/** A mask is plain data, which crosses threads. This is what it means. */
export function domainOf(mask: Mask): Domain {
  const domain = known.get(mask) ?? (mask.grid.surface ? surfaceDomain(mask, mask.grid.surface) : voxelDomain(mask));
  known.set(mask, domain);
  return domain;
}

/** For what only a voxel grid allows. `job` starts a sentence. */
export function requireVolume({ grid }: Mask, job: string, remedy = 'Use it on a study of volume images.'): void {
  if (grid.surface) throw new InputError({ cause: `${job} needs volumes, and this study is on a surface.`, remedy });
}

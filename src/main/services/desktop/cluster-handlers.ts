import type { CLUSTER_REQUESTS } from '../../../contract/requests/cluster';
import type { Handlers } from './handlers';
import type { Session } from './session';

export function clusterHandlers(_session: Session): Handlers<keyof typeof CLUSTER_REQUESTS> {
  return {};
}

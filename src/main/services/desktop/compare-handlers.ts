import type { COMPARE_REQUESTS } from '../../../contract/requests/compare';
import type { Handlers } from './handlers';
import type { Session } from './session';

export function compareHandlers(_session: Session): Handlers<keyof typeof COMPARE_REQUESTS> {
  return {};
}

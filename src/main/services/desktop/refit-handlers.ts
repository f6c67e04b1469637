import type { REFIT_REQUESTS } from '../../../contract/requests/refit';
import type { Handlers } from './handlers';
import type { Session } from './session';

export function refitHandlers(_session: Session): Handlers<keyof typeof REFIT_REQUESTS> {
  return {};
}

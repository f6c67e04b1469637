import type { HELP_REQUESTS } from '../../../contract/requests/help';
import type { Handlers } from './handlers';
import type { Session } from './session';

export function helpHandlers(_session: Session): Handlers<keyof typeof HELP_REQUESTS> {
  return {};
}

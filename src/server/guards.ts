// Who may enter. Other people share a server's loopback, and any web site can aim the user's browser at it.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

/** At any port, since a tunnel's near end may have another. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/;

/** A foreign host is a web site's name that was pointed at the loopback. Another port is a foreign origin. */
export function isOurOwn({ host = '', origin }: IncomingHttpHeaders): boolean {
  return LOOPBACK.test(host) && (origin === undefined || origin === `http://${host}`);
}

export class Secret {
  readonly text = randomBytes(24).toString('hex');

  /** In constant time. */
  is(given: unknown): boolean {
    const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
    return typeof given === 'string' && timingSafeEqual(digest(given), digest(this.text));
  }
}

const KEY = 'tcgp-token';
const inAddress = (): string | null => new URLSearchParams(location.hash.slice(1)).get('token');

/**
 * Moves the token from the address, where it could be seen or bookmarked, to this tab's own storage, which lasts through
 * a reload. Unlike a cookie, that storage is closed to other ports.
 */
export function takeToken(): string {
  // Pasting a new server's address over the old one changes only what follows the #, which loads nothing.
  window.addEventListener('hashchange', () => inAddress() !== null && location.reload());
  const given = inAddress();
  try {
    if (given === null) return sessionStorage.getItem(KEY) ?? '';
    sessionStorage.setItem(KEY, given);
    history.replaceState(null, '', location.pathname);
  } catch {
    // Where the browser allows no storage, the token stays in the address.
  }
  return given ?? '';
}

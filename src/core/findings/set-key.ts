import type { PlaceSet } from '../../contract/run/findings';

/** Names a set by its members in any order, so that what was worked out for it is found again under another rule. */
export function keyOf({ kind, members, parts = [] }: PlaceSet): string {
  let one = 0;
  let other = 0;
  for (const place of members) {
    const mixed = Math.imul(place + 1, 0x9e3779b1);
    const stirred = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    one = (one + (stirred ^ (stirred >>> 13))) | 0;
    other = (other + Math.imul(stirred ^ (stirred >>> 16), mixed | 1)) | 0;
  }
  // The mask's evidence holds a test for each of its regions, in their order.
  for (const region of parts)
    for (const letter of keyOf({ kind: 'parcel', members: region.members }) + String(region.ofInterest))
      one = (Math.imul(one, 31) + letter.charCodeAt(0)) | 0;
  return [kind, members.length, one >>> 0, other >>> 0].join('-');
}

const LINE_BYTES: usize = 64;
/** Written so that the compiler keeps reads whose values are not needed. */
const SEEN: usize = memory.data(4);

/** Reads each cache line of some bytes, so that the processor waits for them all at once and not one by one. */
export function prefetch(start: usize, bytes: usize): void {
  let seen = 0;
  for (let at = start & ~(LINE_BYTES - 1), end = start + bytes; at < end; at += LINE_BYTES) seen |= load<i32>(at);
  store<i32>(SEEN, seen);
}

/** Like Promise.all, but a failure waits for the rest, so that nothing is still at work when the caller tidies up. */
export async function allEnded<Value>(started: Promise<Value>[]): Promise<Value[]> {
  await Promise.allSettled(started);
  return Promise.all(started);
}

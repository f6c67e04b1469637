// Node aborts the whole process if a thread is stopped while it sets up a zlib stream. So a pool closes this gate, and
// waits for the threads that are inside, before it stops them.

/** Two shared words: whether it is closed, and how many threads are inside. */
export type StopGate = Int32Array;
const [CLOSED, INSIDE] = [0, 1];

export function createGate(): StopGate {
  return new Int32Array(new SharedArrayBuffer(8));
}

/** Gives whether the threads can now be stopped. */
export function closeGate(gate: StopGate): boolean {
  Atomics.store(gate, CLOSED, 1);
  return Atomics.load(gate, INSIDE) === 0;
}

/** For synchronous work. A thread that finds the gate closed waits there to be stopped. */
export function insideGate<Value>(gate: StopGate, work: () => Value): Value {
  Atomics.add(gate, INSIDE, 1);
  try {
    if (Atomics.load(gate, CLOSED) === 0) return work();
  } finally {
    Atomics.sub(gate, INSIDE, 1);
  }
  for (;;) Atomics.wait(gate, CLOSED, 1);
}

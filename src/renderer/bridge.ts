import { fromOutcome, InputError, messageOf, type Problem } from '../contract/common/problem';
import type { Bridge, Method, Request, Responses } from '../contract/window/ipc';

declare global {
  interface Window {
    tcgp: Bridge;
  }
}

/** Throws an InputError where the fault is in the user's files. */
export async function ask<Name extends Method>(method: Name, request: Request<Name>): Promise<Responses[Name]> {
  return fromOutcome(await window.tcgp.invoke(method, request));
}

export function problemOf(error: unknown): Problem {
  if (error instanceof InputError) return error.problem;
  return { severity: 'error', cause: `Something unexpected went wrong: ${messageOf(error)}`, remedy: 'Try again.' };
}

// What crosses between `tcgp serve` and its page, besides the window's own requests and events.
import { z } from 'zod';
import type { Outcome } from '../common/problem';
import type { Method } from './ipc';
import type { Copied, FileQuestion, Question } from './questions';

/** Room for the set-up of a study with 100,000 images. */
export const MOST_REQUEST_BYTES = 64 * 2 ** 20;

/** The requests that start a job. Their answers are kept for the next page, if the one that asked has gone. */
export const JOB_METHODS = [
  'compareRun',
  'simulate',
  'resumeSimulation',
  'assessRobustness',
  'compareKernels',
  'makeFalff',
  'exportAll',
] as const satisfies Method[];
export type JobMethod = (typeof JOB_METHODS)[number];

/** What the page does in the place of a desktop. `folder` is where a list of files starts. */
export type Prompt =
  | ({ type: 'choose'; folder: string } & FileQuestion)
  | { type: 'name'; title: string; kind: 'folder' | 'file'; folder: string; name: string }
  | ({ type: 'confirm' } & Question)
  | ({ type: 'copy' } & Copied)
  | { type: 'show'; folder: string }
  | { type: 'open'; name: string; link: string };
export type OpenPrompt<Type extends Prompt['type'] = Prompt['type']> = Extract<Prompt, { type: Type }> & { id: number };

export interface FolderEntry {
  name: string;
  isFolder: boolean;
  /** Only where files can be downloaded. */
  bytes?: number;
}

export interface FolderView {
  folder: string;
  /** Null at the top of what may be seen. */
  parent: string | null;
  entries: FolderEntry[];
  /** The file in it that was named in the place of a folder. */
  named: string | null;
}

const path = z.string().regex(/^[^\0]{1,4096}$/);
/** The server's files are reached only through a prompt that is open. */
const place = z.object({ prompt: z.int(), folder: path, name: path });

export const SERVER_REQUESTS = {
  /** True agrees, and false refuses or dismisses. */
  answerPrompt: z.object({
    prompt: z.int(),
    answer: z.union([z.boolean(), z.object({ folder: path, names: z.array(path).min(1) })]),
  }),
  listFolder: place,
  makeFolder: place,
  linkFile: place.extend({ download: z.boolean() }),
  showProject: z.null(),
  getLeftJobs: z.null(),
  /** Has the events sent again that describe the work which is going. */
  catchUp: z.null(),
};
export type ServerMethod = keyof typeof SERVER_REQUESTS;
export type ServerRequest<Name extends ServerMethod> = z.infer<(typeof SERVER_REQUESTS)[Name]>;

/** A request that may be sent any number of times, and is carried out once. */
export interface Call {
  id: string;
  method: string;
  request: unknown;
}
export type Reply = Outcome<unknown> | { crash: string };

export interface LeftJob extends Call {
  method: JobMethod;
  seconds: number;
}

export interface ServerResponses extends Record<ServerMethod, unknown> {
  listFolder: FolderView;
  makeFolder: FolderView;
  /** A path on the server's address, which works for some minutes. */
  linkFile: string;
  getLeftJobs: LeftJob[];
}

/** Why a page is turned away. It does not try again. */
export const PARTINGS = ['token', 'replaced', 'stopped'] as const;
export type Parting = (typeof PARTINGS)[number];

/** Socket.IO's events. Bytes are CBOR, which keeps typed arrays, NaN and undefined as they are. */
export interface ToServer {
  call(call: Uint8Array, reply: (reply: Uint8Array) => void): void;
  /** The reply has arrived, and need not be kept. */
  received(id: string): void;
}
export interface ToPage {
  /** An `AppEvent`. */
  event(event: Uint8Array): void;
  prompts(open: OpenPrompt[]): void;
  parting(why: Parting): void;
}

/** The files that a browser is let show, by their endings. All others are only downloaded. */
export const SHOWN_TYPES: Partial<Record<string, string>> = { html: 'text/html; charset=utf-8', png: 'image/png' };

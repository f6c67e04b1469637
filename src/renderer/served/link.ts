// The page's connection to `tcgp serve`. Loading this gives the window its bridge.
import { io, type Socket } from 'socket.io-client';
import { ref, shallowRef } from 'vue';
import { fromOutcome, InputError, type Outcome } from '../../contract/common/problem';
import type { Bridge } from '../../contract/window/ipc';
import {
  MOST_REQUEST_BYTES,
  PARTINGS,
  type Call,
  type OpenPrompt,
  type Parting,
  type Reply,
  type ServerMethod,
  type ServerRequest,
  type ServerResponses,
  type ToPage,
  type ToServer,
} from '../../contract/window/served';
import type { AppEvent } from '../../contract/window/views';
import { decode, encode } from '../../contract/window/wire';
import { takeToken } from './token';

export const connection = ref<'waiting' | 'connected' | Parting>('waiting');
export const prompts = shallowRef<OpenPrompt[]>([]);

const page = crypto.randomUUID();
const socket: Socket<ToPage, ToServer> = io({
  transports: ['websocket'],
  auth: { token: takeToken(), page },
  reconnectionDelay: 500,
});
const listeners: ((event: AppEvent) => void)[] = [];
/** In the order that they were made, which is the order that they are sent again in. */
const unanswered = new Map<string, { method: string; send: () => void }>();
let count = 0;

export function tell(event: AppEvent): void {
  for (const listener of listeners) listener(event);
}

/** Waits out a lost connection. A call that the server has seen already gets the reply that it kept. */
export function send(call: Call): Promise<Outcome<unknown>> {
  return new Promise((resolve, reject) => {
    // The clone refuses what Electron's IPC does, such as reactive proxies, so that the two cannot drift apart.
    const bytes = encode(structuredClone(call));
    if (bytes.length > MOST_REQUEST_BYTES)
      throw new InputError({ cause: 'This study is too large for the browser.', remedy: 'Use "tcgp analyze".' });
    const receive = (replied: Uint8Array): void => {
      unanswered.delete(call.id);
      socket.emit('received', call.id);
      const reply = decode(replied) as Reply;
      if ('crash' in reply) reject(new Error(reply.crash));
      else resolve(reply);
    };
    const sendNow = (): void => {
      if (socket.connected) socket.emit('call', bytes, receive);
    };
    unanswered.set(call.id, { method: call.method, send: sendNow });
    sendNow();
  });
}

function invoke(method: string, request: unknown): Promise<Outcome<unknown>> {
  return send({ id: `${page}:${++count}`, method, request });
}

export async function askServer<Name extends ServerMethod>(
  method: Name,
  request: ServerRequest<Name>,
): Promise<ServerResponses[Name]> {
  return fromOutcome(await invoke(method, request)) as ServerResponses[Name];
}

function part(why: Parting): void {
  [connection.value, prompts.value] = [why, []];
  socket.disconnect();
}

socket.on('connect', () => {
  connection.value = 'connected';
  for (const call of unanswered.values()) call.send();
});
socket.on('disconnect', () => {
  // The library would send these first, ahead of earlier calls that were lost.
  socket.sendBuffer = [];
  if (connection.value === 'connected') connection.value = 'waiting';
});
socket.on('connect_error', ({ message }) => {
  const why = PARTINGS.find((each) => each === message);
  if (why) part(why);
});
socket.on('parting', part);
socket.on('prompts', (open) => (prompts.value = open));
socket.on('event', (bytes) => tell(decode(bytes) as AppEvent));

window.addEventListener('beforeunload', (event) => {
  const isUnsaved = [...unanswered.values()].some(({ method }) => method === 'saveProject');
  if (isUnsaved && connection.value === 'waiting') event.preventDefault();
});

window.tcgp = {
  invoke: invoke as Bridge['invoke'],
  grantDropped: () =>
    Promise.reject(
      new InputError({
        cause: 'A browser does not say where a dropped file lies.',
        remedy: "Choose it with the buttons, which list the server's files.",
      }),
    ),
  onEvent: (listener) => void listeners.push(listener),
};

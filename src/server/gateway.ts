import type { Server as HttpServer } from 'node:http';
import { Server, type Socket } from 'socket.io';
import { z } from 'zod';
import { MOST_REQUEST_BYTES, type Call, type Parting, type ToPage } from '../contract/window/served';
import type { AppEvent } from '../contract/window/views';
import { decode, encode } from '../contract/window/wire';
import type { Calls } from './calls';
import { isOurOwn, type Secret } from './guards';
import type { Prompts } from './prompts';

/** A heartbeat waits its turn behind a run's maps, which take a while over a slow tunnel. */
const SILENCE_MS = 120_000;
const GREETING_MS = 10_000;

const name = z.string().max(100);
const callSchema = z.object({ id: name, method: name, request: z.unknown() });
/** What a page sends is checked, whatever `ToServer` says of it. */
type Unchecked = Record<'call' | 'received', (...given: unknown[]) => void>;

function callIn(bytes: unknown): Call | null {
  try {
    return bytes instanceof Uint8Array ? callSchema.parse(decode(bytes)) : null;
  } catch {
    return null;
  }
}

/**
 * The one way to the data: a web socket that has shown the token. Only the page that was loaded last is served, since
 * each holds its own copy of the set-up and two would save over each other.
 */
export class Gateway {
  /** Called whenever a page connects. */
  onPage?: () => void;
  private readonly io: Server<Unchecked, ToPage>;
  /** Each load of the page makes up a name, which it keeps when it connects again. */
  private readonly pages: unknown[] = [];
  private socket: Socket<Unchecked, ToPage> | null = null;

  constructor(
    http: HttpServer,
    token: Secret,
    private readonly calls: Calls,
    private readonly prompts: Prompts,
  ) {
    this.io = new Server(http, {
      transports: ['websocket'],
      serveClient: false,
      maxHttpBufferSize: MOST_REQUEST_BYTES,
      pingTimeout: SILENCE_MS,
      connectTimeout: GREETING_MS,
      allowRequest: ({ headers }, answer) => answer(null, isOurOwn(headers)),
    });
    this.io.use(({ handshake: { auth } }, next) => {
      const refuse = (why: Parting): void => next(new Error(why));
      if (!token.is(auth.token)) refuse('token');
      else if (this.pages.slice(0, -1).includes(auth.page)) refuse('replaced');
      else next();
    });
    this.io.on('connection', (socket) => this.admit(socket));
    prompts.onChange = () => this.socket?.emit('prompts', prompts.open);
  }

  get hasPage(): boolean {
    return this.socket?.connected === true;
  }

  emit(event: AppEvent): void {
    if (this.hasPage) this.socket?.emit('event', encode(event));
  }

  /** Closes the HTTP server too. */
  close(): Promise<void> {
    this.dismiss('stopped');
    return this.io.close();
  }

  private dismiss(why: Parting): void {
    this.socket?.emit('parting', why);
    this.socket?.disconnect(true);
    this.socket = null;
  }

  private admit(socket: Socket<Unchecked, ToPage>): void {
    const page: unknown = socket.handshake.auth.page;
    this.dismiss('replaced');
    if (!this.pages.includes(page)) {
      this.pages.push(page);
      this.prompts.dismissAll();
      this.calls.turnPage();
    }
    this.socket = socket;
    socket.on('call', (bytes, reply) => {
      const call = callIn(bytes);
      if (call && typeof reply === 'function') void this.calls.reply(call).then(reply as (bytes: Uint8Array) => void);
      else socket.disconnect(true);
    });
    socket.on('received', (id) => typeof id === 'string' && this.calls.forget(id));
    socket.emit('prompts', this.prompts.open);
    this.onPage?.();
  }
}

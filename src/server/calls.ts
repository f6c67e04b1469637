import { messageOf } from '../contract/common/problem';
import type { Method } from '../contract/window/ipc';
import { JOB_METHODS, type Call, type LeftJob, type Reply } from '../contract/window/served';
import { encode } from '../contract/window/wire';
import type { Api } from '../services/desktop/api';

/** These change what is open. */
const SWITCHES: string[] = ['newProject', 'openProject', 'openDemo', 'closeProject', 'relink'] satisfies Method[];

const isJob = (call: Call): call is Omit<LeftJob, 'seconds'> => JOB_METHODS.some((method) => method === call.method);

/** Carries out each request once, and keeps its reply until the page has it. So a page may ask again after a drop. */
export class Calls {
  private readonly kept = new Map<string, { call: Call; started: number; reply: Promise<Uint8Array> }>();
  private left: string[] = [];
  private switching: Promise<unknown> = Promise.resolve();

  constructor(private readonly api: Api) {}

  reply(call: Call): Promise<Uint8Array> {
    const earlier = this.kept.get(call.id);
    if (earlier) return earlier.reply;
    // A page that was loaded while a project was being opened must not show the one before.
    const outcome =
      call.method === 'getProject'
        ? this.switching.then(() => this.api(call.method, call.request))
        : this.api(call.method, call.request);
    const reply = outcome.then(encode).catch((error: unknown) => encode({ crash: messageOf(error) } satisfies Reply));
    if (SWITCHES.includes(call.method)) this.switching = this.switching.then(() => reply).then(() => undefined);
    this.kept.set(call.id, { call, started: Date.now(), reply });
    return reply;
  }

  forget(id: string): void {
    this.kept.delete(id);
  }

  /** The page has gone for good. Only its jobs are of use to the next. */
  turnPage(): void {
    for (const [id, { call }] of this.kept) if (!isJob(call)) this.forget(id);
    this.left = [...this.kept.keys()];
  }

  /** Those that earlier pages started and did not see the end of. */
  leftJobs(): LeftJob[] {
    return [...this.kept.values()].flatMap(({ call, started }) =>
      this.left.includes(call.id) && isJob(call) ? [{ ...call, seconds: (Date.now() - started) / 1000 }] : [],
    );
  }

  whenSwitched(): Promise<unknown> {
    return this.switching;
  }
}

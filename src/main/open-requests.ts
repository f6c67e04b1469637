import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from 'electron';
import { z } from 'zod';

const handedOver = z.object({ path: z.string().nullable() });

/** Unpackaged, the first word after the program is the app's own folder. A Linux desktop may give a file as a URL. */
function pathInArguments(): string | null {
  const word = process.argv.filter((each) => !each.startsWith('-')).at(process.defaultApp ? 2 : 1);
  if (word === undefined) return null;
  return word.startsWith('file:///') ? fileURLToPath(word) : resolve(word);
}

/** The project that the system asks for: in the arguments, by starting the app again, or by an event on macOS. */
export class OpenRequests {
  /** Called whenever the running app is asked for, with or without a project. */
  onRequest?: () => void;
  private path = pathInArguments();

  /** Before the app is ready, which macOS does not wait for. False if another instance has been handed the request. */
  listen(): boolean {
    app.on('open-file', (event, path) => {
      event.preventDefault();
      this.receive(path);
    });
    // Chromium reorders the arguments that it passes on, so the path travels as data.
    app.on('second-instance', (_event, _words, _folder, data) =>
      this.receive(handedOver.safeParse(data).data?.path ?? null),
    );
    return app.requestSingleInstanceLock({ path: this.path });
  }

  take(): string | null {
    const { path } = this;
    this.path = null;
    return path;
  }

  private receive(path: string | null): void {
    this.path = path ?? this.path;
    this.onRequest?.();
  }
}

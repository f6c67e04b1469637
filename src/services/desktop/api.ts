import { basename } from 'node:path';
import type { z } from 'zod';
import { toOutcome, type Outcome } from '../../contract/common/problem';
import { REQUESTS } from '../../contract/window/ipc';
import { exists } from '../system/files';
import { PRODUCT } from '../system/installation';
import { defaultThreads, mostThreads, threadLimits } from '../system/threads';
import { compareHandlers } from './compare-handlers';
import { dataHandlers } from './data-handlers';
import { exportHandlers } from './export-handlers';
import type { Handlers } from './handlers';
import { helpHandlers } from './help-handlers';
import { projectHandlers } from './project-handlers';
import { robustnessHandlers } from './robustness-handlers';
import { runHandlers } from './run-handlers';
import type { Session } from './session';
import { slurmHandlers } from './slurm-handlers';

export type Api = (method: unknown, request: unknown) => Promise<Outcome<unknown>>;

/** No handler sees a request that has not passed its schema. */
export function checkedApi<Name extends string>(
  schemas: Record<Name, z.ZodType>,
  handlers: Record<Name, (request: never) => unknown>,
): Api {
  const isMethod = (name: unknown): name is Name => typeof name === 'string' && Object.hasOwn(schemas, name);
  return (method, request) =>
    toOutcome(() => {
      if (!isMethod(method)) throw new Error('Unknown request.');
      const parsed = schemas[method].safeParse(request);
      if (!parsed.success) throw new Error(`Malformed request: ${method}.`);
      return handlers[method](parsed.data as never);
    });
}

/** The window's one way in. */
export function createApi(session: Session): Api {
  const { host, preferences, installation } = session;
  const handlers: Handlers = {
    ...projectHandlers(session),
    ...dataHandlers(session),
    ...runHandlers(session),
    ...exportHandlers(session),
    ...compareHandlers(session),
    ...robustnessHandlers(session),
    ...slurmHandlers(session),
    ...helpHandlers(session),
    cancelJob: (name) => session.jobs.cancel(name),
    async getApp() {
      const { theme, recent } = await preferences.read();
      const described = recent.map(async (folder) => ({
        folder,
        name: basename(folder),
        present: await exists(folder),
      }));
      return {
        version: PRODUCT.version,
        theme,
        recent: await Promise.all(described),
        threads: { inUse: defaultThreads(), most: mostThreads() },
        serverName: host.serverName ?? null,
      };
    },
    async setTheme(theme) {
      host.applyTheme(theme);
      await preferences.change(() => ({ theme }));
    },
    async setThreads(threads) {
      threadLimits.preferred = threads;
      await preferences.change(() => ({ threads }));
    },
    copyText: (text) => host.copy({ text }),
    getTemplate: () => installation.template(),
  };

  return checkedApi(REQUESTS, handlers);
}

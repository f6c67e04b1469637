import { stat } from 'node:fs/promises';
import { createSignals } from '../../contract/signals';
import type { StudyDesign } from '../../contract/study';
import type { LoadedStudy } from '../../worker/load-study';
import type { Installation } from './installation';
import { Cancelled, withPool, type Pool } from './pool';
import { designPaths } from './relocate';

/** The study that was read last, so that new settings or another cluster need not read it again. */
export class StudyCache {
  private entry: { key: string; loaded: Promise<LoadedStudy>; abort: AbortController } | null = null;
  private asking: Promise<unknown> = Promise.resolve();

  constructor(private readonly installation: Installation) {}

  /** Rejects with Cancelled if a request for another study takes this one's place. */
  async load(design: StudyDesign): Promise<LoadedStudy> {
    // In turn, so that the latest request is the one that stays.
    const asked = this.asking.then(() => this.entryFor(design));
    this.asking = asked;
    return (await asked).loaded;
  }

  /** Null if a request for another study took this one's place. */
  async use<Value>(
    design: StudyDesign,
    work: (loaded: LoadedStudy, pool: Pool) => Promise<Value>,
  ): Promise<Value | null> {
    try {
      const loaded = await this.load(design);
      return await withPool(this.installation, { threads: 1 }, (pool) => work(loaded, pool));
    } catch (error) {
      if (error instanceof Cancelled) return null;
      throw error;
    }
  }

  clear(): void {
    this.entry?.abort.abort();
    this.entry = null;
  }

  private async entryFor(design: StudyDesign): Promise<{ loaded: Promise<LoadedStudy> }> {
    const stamps = await Promise.all(
      designPaths(design).map((path) =>
        stat(path).then(
          ({ ctimeMs, size }) => [ctimeMs, size],
          () => null,
        ),
      ),
    );
    const key = JSON.stringify([design, stamps]);
    if (this.entry?.key === key) return this.entry;
    this.clear();
    const abort = new AbortController();
    const loaded = withPool(this.installation, { threads: 1, signal: abort.signal }, (pool) =>
      pool.run('loadStudy', { design, signals: createSignals() }),
    );
    this.entry = { key, loaded, abort };
    return this.entry;
  }
}

import { stat } from 'node:fs/promises';
import { createSignals } from '../../contract/common/signals';
import type { StudyDesign } from '../../contract/study/study';
import { questionOf } from '../../core/analysis/resolve';
import { prepareAdjustment } from '../../core/design/covariates';
import { twinsOf } from '../../core/formats/hemispheres';
import { imageParts } from '../../core/formats/image-names';
import type { LoadedStudy } from '../../core/study/study';
import { designPaths } from '../inputs/relocate';
import { KeptBases } from '../run/kept-bases';
import type { Installation } from '../system/installation';
import { Cancelled, defaultThreads, withPool, type Pool } from '../system/pool';
import { scratchFolder, withCopy } from './copy-files';
import { fillWorkingCopy } from './fill';

/** Beyond this, more readers only wait on the disk. */
const MOST_READERS = 8;

/** A study whose images stay on disk until it has been dropped and its last user is done. */
class Entry {
  readonly loaded: Promise<LoadedStudy>;
  state: 'reading' | 'read' | 'failed' = 'reading';
  private readonly abort = new AbortController();
  private users = 0;
  private free: () => void = () => undefined;

  constructor(
    readonly key: string,
    installation: Installation,
    design: StudyDesign,
  ) {
    const freed = new Promise<void>((free) => (this.free = free));
    const options = { threads: Math.min(MOST_READERS, defaultThreads()), signal: this.abort.signal };
    this.loaded = new Promise((resolve, reject) => {
      const keep = async (): Promise<void> =>
        withCopy(await scratchFolder(), async (file) => {
          resolve(
            await withPool(installation, options, (pool) => fillWorkingCopy(pool, design, file, createSignals())),
          );
          await freed;
        });
      keep().catch(reject);
    });
    this.loaded.then(
      () => (this.state = 'read'),
      () => (this.state = 'failed'),
    );
  }

  /** The design may ask another question of the same prepared images. */
  async hold<Value>(design: StudyDesign, work: (loaded: LoadedStudy) => Promise<Value>): Promise<Value> {
    this.users++;
    try {
      const { study, inputs } = await this.loaded;
      const isAsked = questionOf(design).kind === study.question.kind;
      const { question } = isAsked ? study : prepareAdjustment(design, study.summary.globalMeans);
      return await work({ study: { ...study, question }, inputs });
    } finally {
      if (--this.users === 0 && this.abort.signal.aborted) this.free();
    }
  }

  drop(): void {
    this.abort.abort();
    if (this.users === 0) this.free();
  }
}

/** The study that was read last, so that new settings or another cluster need not read it again. */
export class LastStudy {
  /** They outlast the images, since a question with other covariates reads those again but has the same mask. */
  readonly bases = new KeptBases();
  private entry: Entry | null = null;
  private asking: Promise<unknown> = Promise.resolve();
  private clearings = 0;

  constructor(private readonly installation: Installation) {}

  /** As `hold`, but the images last only until another study is asked for. */
  load(design: StudyDesign): Promise<LoadedStudy> {
    return this.hold(design, (loaded) => Promise.resolve(loaded));
  }

  /** The images last until the work ends. Rejects with Cancelled if another study is asked for while they are read. */
  async hold<Value>(design: StudyDesign, work: (loaded: LoadedStudy) => Promise<Value>): Promise<Value> {
    const { clearings } = this;
    // In turn, so that the latest request is the one that stays.
    const asked = this.asking.then(async () => {
      const key = await keyOf(design);
      if (this.clearings !== clearings) throw new Cancelled();
      // A failure such as a full disk may pass without any change to the files.
      if (this.entry?.key !== key || this.entry.state === 'failed') {
        this.entry?.drop();
        this.entry = new Entry(key, this.installation, design);
      }
      return { result: this.entry.hold(design, work) };
    });
    this.asking = asked.catch(() => undefined);
    return (await asked).result;
  }

  /** As `hold`, if these images have been read already. Otherwise null. */
  async ifKept<Value>(design: StudyDesign, work: (loaded: LoadedStudy) => Promise<Value>): Promise<Value | null> {
    const key = await keyOf(design);
    return this.entry?.key === key && this.entry.state === 'read' ? this.entry.hold(design, work) : null;
  }

  /** Null if a request for another study took this one's place. */
  async use<Value>(
    design: StudyDesign,
    work: (loaded: LoadedStudy, pool: Pool) => Promise<Value>,
  ): Promise<Value | null> {
    try {
      return await this.hold(design, (loaded) =>
        withPool(this.installation, { threads: 1 }, (pool) => work(loaded, pool)),
      );
    } catch (error) {
      if (error instanceof Cancelled) return null;
      throw error;
    }
  }

  clear(): void {
    this.clearings++;
    this.bases.clear();
    this.entry?.drop();
    this.entry = null;
  }
}

/** These leave the prepared images as they are. */
const BESIDE_THE_IMAGES = { atlas: undefined, regionsOfInterest: undefined, relative: undefined };

/** Any file of a two-file image can change alone. */
async function keyOf(design: StudyDesign): Promise<string> {
  const stamps = await Promise.all(
    designPaths(design)
      .flatMap(imageParts)
      .flatMap((path) => [path, ...(design.surfaces ? twinsOf(path) : [])])
      .map((path) =>
        stat(path).then(
          ({ ctimeMs, size }) => [ctimeMs, size],
          () => null,
        ),
      ),
  );
  return JSON.stringify([{ ...design, ...BESIDE_THE_IMAGES }, stamps]);
}

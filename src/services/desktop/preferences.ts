import { z } from 'zod';
import { THEMES } from '../../contract/window/views';
import { withPace } from '../../core/run/pace';
import { readStored, saveJson } from '../system/files';

const MOST_RECENT = 8;
const schema = z.object({
  theme: z.enum(THEMES).default('system'),
  /** Null for every core. */
  threads: z.int().min(1).nullable().default(null),
  recent: z.array(z.string()).default([]),
  meshes: z.array(z.string()).default([]),
  paces: z.record(z.string(), z.number().positive()).default({}),
});
type Values = z.infer<typeof schema>;

/** Conveniences only: if the file cannot be read or written, the app goes on without it. */
export class Preferences {
  private values: Promise<Values>;

  constructor(private readonly file: string) {
    this.values = readStored(file, schema).catch(() => schema.parse({}));
  }

  read(): Promise<Values> {
    return this.values;
  }

  async change(edit: (values: Values) => Partial<Values>): Promise<void> {
    this.values = this.values.then(async (old) => {
      const values = { ...old, ...edit(old) };
      await saveJson(this.file, values).catch(() => undefined);
      return values;
    });
    await this.values;
  }

  addMeshes(files: string[]): Promise<void> {
    return this.change(({ meshes }) => ({ meshes: [...new Set([...files, ...meshes])].slice(0, 2 * MOST_RECENT) }));
  }

  addPace(kind: string, pace: number): Promise<void> {
    return this.change(({ paces }) => ({ paces: withPace(paces, kind, pace) }));
  }

  addRecent(folder: string): Promise<void> {
    return this.change(({ recent }) => ({
      recent: [folder, ...recent.filter((other) => other !== folder)].slice(0, MOST_RECENT),
    }));
  }
}

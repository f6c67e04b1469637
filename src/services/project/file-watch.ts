import { stat } from 'node:fs/promises';
import type { FilesView } from '../../contract/window/views';
import type { ProjectFolder } from './project-folder';

/** Notices when the files that a project's set-up reads vanish or change. */
export class FileWatch {
  /** The size and time of each when it was last there. */
  private readonly stamps = new Map<string, string>();

  constructor(private readonly project: ProjectFolder) {}

  async look(): Promise<FilesView> {
    const paths = this.project.neededFiles();
    const found = await Promise.all(paths.map((path) => stat(path).catch(() => null)));
    const changed = paths.filter((path, at) => {
      if (!found[at]) return false;
      const [before, now] = [this.stamps.get(path), `${found[at].size} ${found[at].mtimeMs}`];
      this.stamps.set(path, now);
      return before !== undefined && before !== now;
    });
    return { missing: paths.filter((_, at) => !found[at]), changed, projectLost: await this.project.isLost() };
  }
}

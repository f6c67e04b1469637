import { InputError } from '../../../contract/problem';

/** The paths that the window may name: those that the user chose, and those that a chosen folder, table or project holds. */
export class Grants {
  private readonly paths = new Set<string>();

  add(paths: string[]): string[] {
    for (const path of paths) this.paths.add(path);
    return paths;
  }

  require(paths: string[]): void {
    const file = paths.find((path) => !this.paths.has(path));
    if (file !== undefined)
      throw new InputError({ file, cause: 'This file was not chosen in the app.', remedy: 'Choose it again.' });
  }

  clear(): void {
    this.paths.clear();
  }
}

import { InputError } from '../../contract/common/problem';
import { imageParts } from '../../core/formats/image-names';

/** The paths that the window may name: those that the user chose, and those that a chosen folder, table or project holds. */
export class Grants {
  private readonly paths = new Set<string>();

  /** Either half of a two-file image brings the rest of it. */
  add(paths: string[]): string[] {
    for (const path of paths.flatMap(imageParts)) this.paths.add(path);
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

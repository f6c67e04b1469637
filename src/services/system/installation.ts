import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { productName, version } from '../../../package.json';
import type { Volume } from '../../contract/study/space';
import { readRegionList } from '../../core/formats/region-lists/region-list';
import type { Anatomy, GlassView } from '../../core/publish/publication';
import { AAL_NAME, type Atlas } from '../../core/space/atlas/atlas';
import { toCanonical } from '../../core/space/values';
import { readOwnVolume } from './files';

export const PRODUCT = { name: productName, version };

/** The files that ship with the product, given the folder that holds its package.json. */
export class Installation {
  readonly workerFile: string;
  private cachedAtlas?: Promise<Atlas>;
  private cachedBrodmann?: Promise<Volume>;
  private cachedTemplate?: Promise<Volume>;

  constructor(readonly root: string) {
    this.workerFile = join(root, 'out/main/worker.js');
  }

  atlas(): Promise<Atlas> {
    const names = join(this.root, 'resources/atlas/aal.tsv');
    const read = async (): Promise<Atlas> => ({
      name: AAL_NAME,
      labels: await this.volume('atlas/aal.nii.gz'),
      regionNames: new Map(readRegionList(await readFile(names, 'utf8'), names)[0].entries),
    });
    return (this.cachedAtlas ??= read());
  }

  template(): Promise<Volume> {
    return (this.cachedTemplate ??= this.volume('template/colin27.nii.gz'));
  }

  brodmann(): Promise<Volume> {
    return (this.cachedBrodmann ??= this.volume('atlas/brodmann.nii.gz'));
  }

  async anatomy(): Promise<Anatomy> {
    const [template, brodmann, lines] = await Promise.all([
      this.template(),
      this.brodmann(),
      readFile(join(this.root, 'resources/atlas/glass-brain.json'), 'utf8'),
    ]);
    return { template, brodmann, glassBrain: JSON.parse(lines) as GlassView[] };
  }

  private async volume(name: string): Promise<Volume> {
    return toCanonical(await readOwnVolume(join(this.root, 'resources', name)));
  }
}

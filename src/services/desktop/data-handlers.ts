import { totalmem } from 'node:os';
import { toOutcome } from '../../contract/common/problem';
import type { ImageRef } from '../../contract/study/study';
import { requireSettings } from '../../core/analysis/capabilities';
import { circumstancesOf } from '../../core/analysis/resolve';
import { regionsIn, requireRegions } from '../../core/findings/regions-of-interest';
import { sum } from '../../core/numeric/arrays';
import { kindOfWork, paceOf } from '../../core/run/pace';
import { atlasCoverage } from '../../core/space/atlas/atlas';
import { findImages } from '../inputs/find-files';
import { ownLabelling } from '../inputs/own-atlas';
import { designPaths, pathsIn } from '../inputs/relocate';
import { rescan } from '../inputs/rescan';
import { readSubjectsSetup } from '../inputs/subjects-file';
import { readTable } from '../inputs/table-file';
import { withSetupPaths } from '../project/paths';
import { checkStudy } from '../run/check-study';
import { defaultThreads, withPool } from '../system/pool';
import { IMAGE_EXTENSIONS, TABLE_EXTENSIONS, type Handlers } from './handlers';
import type { Session } from './session';

export function dataHandlers(
  session: Session,
): Handlers<
  | 'pickImages'
  | 'findImages'
  | 'rescan'
  | 'pickSubjectsTable'
  | 'pickCovariateTable'
  | 'readTable'
  | 'pickMask'
  | 'pickMeshes'
  | 'findMeshes'
  | 'previewImage'
  | 'checkStudy'
> {
  const { installation, grants, studies } = session;
  const chooseFile = async (title: string, extensions: string[]): Promise<string | null> =>
    (await session.choose({ title, kind: 'file', extensions })).at(0) ?? null;
  const granted = <Found extends { images: ImageRef[] }>(found: Found): Found => {
    grants.add(found.images.map(({ path }) => path));
    return found;
  };

  return {
    async pickImages(kind) {
      const title =
        kind === 'folder'
          ? "Choose the folder of one modality's images"
          : 'Choose one image per subject, or one 4D file';
      const chosen = await session.choose({ title, kind, extensions: kind === 'files' ? IMAGE_EXTENSIONS : undefined });
      return chosen.length > 0 ? granted(await findImages(installation, chosen)) : null;
    },

    async findImages(paths) {
      grants.require(paths);
      return granted(await findImages(installation, paths));
    },

    async rescan() {
      const { listed, found } = await rescan(installation, session.current.project.content.data);
      for (const files of found) if (files) grants.add(granted(files).sources);
      if (listed) grants.add(pathsIn((move) => withSetupPaths(listed, move)));
      return { listed, found };
    },

    async pickSubjectsTable() {
      const file = await chooseFile('Choose a table with the columns id, image1 and image2', TABLE_EXTENSIONS);
      if (file === null) return null;
      const { setup } = await readSubjectsSetup(file);
      setup.modalities.forEach(granted);
      if (setup.covariateImage) granted(setup.covariateImage);
      return setup;
    },

    async pickCovariateTable() {
      const file = await chooseFile('Choose a table with one row per subject', TABLE_EXTENSIONS);
      return file === null ? null : (await readTable(file)).table;
    },

    async readTable(file) {
      grants.require([file]);
      return (await readTable(file)).table;
    },

    pickMask: () => chooseFile('Choose a mask', IMAGE_EXTENSIONS),

    async pickMeshes() {
      const chosen = await session.choose({ title: 'Choose the mesh of each hemisphere', kind: 'files' });
      if (chosen.length === 0) return null;
      await session.preferences.addMeshes(chosen);
      return chosen;
    },

    async findMeshes(file) {
      grants.require([file]);
      const { meshes: remembered } = await session.preferences.read();
      // The data check has already said which mesh is needed.
      const found = await toOutcome(() =>
        withPool(installation, { threads: 1 }, (pool) => pool.run('findMeshes', { file, remembered })),
      );
      const meshes = found.ok ? found.value : null;
      grants.add(meshes ?? []);
      return meshes;
    },

    async previewImage(image) {
      grants.require([image.path, ...(image.surfaces ?? [])]);
      const { values, ...space } = await withPool(installation, { threads: 1 }, (pool) => pool.run('readImage', image));
      return { ...space, values: new Float32Array(values) };
    },

    checkStudy({ design, settings }) {
      grants.require(designPaths(design));
      requireSettings(settings, circumstancesOf(design));
      const threads = defaultThreads();
      return studies.use(design, async (loaded, pool) => {
        const {
          study: { summary, mask, presence },
          analysis,
          cost,
        } = await checkStudy(installation, pool, loaded, { settings, threads });
        // A fault of the project's own atlas is reported with the results that it would label.
        const { atlas } = session.current.project.content;
        const own = atlas && (await toOutcome(() => ownLabelling(pool, atlas, mask)));
        const labelling = own?.ok ? own.value.labelling : analysis.labelling;
        requireRegions(design.regionsOfInterest, labelling);
        const { paces } = await session.preferences.read();
        return {
          regions: regionsIn(labelling),
          summary,
          // A copy, since shared memory cannot cross to another process.
          mask: { ...mask, voxels: mask.voxels.slice() },
          subjectCounts: presence?.counts.slice() ?? null,
          model: analysis.model,
          problems: analysis.problems,
          coverage:
            analysis.isMni && analysis.labelling && mask.grid
              ? atlasCoverage(mask, analysis.labelling, await installation.atlas())
              : null,
          // A run takes over the images that this check has read.
          seconds:
            paceOf(paces, kindOfWork(analysis.model, summary)) * (sum(Object.values(cost.seconds)) - cost.seconds.load),
          bytes: cost.bytes,
          threads,
          installedBytes: totalmem(),
        };
      });
    },
  };
}

import type { DataSetup, Project } from '../../contract/project/project';
import type { ImageRef } from '../../contract/study/study';
import { withAtlasPaths, withDesignPaths, type Move } from '../inputs/relocate';

export function withSetupPaths(data: DataSetup, move: Move): DataSetup {
  const copy = structuredClone(data);
  const images = new Set<ImageRef | null>(
    [...copy.modalities, copy.covariateImage, ...copy.rows, ...(copy.setAside ?? [])].flatMap(
      (owner) => owner?.images ?? [],
    ),
  );
  for (const image of images) if (image) image.path = move(image.path);
  for (const modality of [...copy.modalities, copy.covariateImage])
    if (modality?.sources) modality.sources = modality.sources.map(move);
  return {
    ...copy,
    ...(data.subjectsTable !== undefined && { subjectsTable: move(data.subjectsTable) }),
    mask: data.mask && move(data.mask),
    ...(data.surfaces && { surfaces: data.surfaces.map(move) }),
    table: data.table && { ...data.table, path: move(data.table.path) },
  };
}

export function withProjectPaths({ data, atlas, runs, ...project }: Project, move: Move): Project {
  return {
    ...project,
    data: withSetupPaths(data, move),
    atlas: atlas && withAtlasPaths(atlas, move),
    runs: runs.map((run) => ({ ...run, design: withDesignPaths(run.design, move) })),
  };
}

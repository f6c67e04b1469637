// Pairs lists of paths as the window and the command line do.
import { pairSubjects } from '../../src/core/cohort/pairing/pairing';

export const modality = (paths, kind = null, pattern = undefined) => ({
  name: 'M',
  kind,
  pattern,
  images: paths.map((path) => ({ path, volume: null, id: null })),
});

export const pairedPaths = (rows) =>
  rows.filter(({ images }) => images.every(Boolean)).map(({ images }) => images.map(({ path }) => path));

/** A layout's files below the two folders that the user would choose, and each subject's own two. */
export function pairLayout({ ids, paths, kinds = [null, null], patterns = [] }, tableIds = ids) {
  const all = ids.map((id, at) => paths(id, at + 1).map((path) => `/study/${path}`));
  const files = [...new Set(all.flat())].sort();
  const [first, second] = [0, 1].map((side) => {
    const folder = all[0][side].split('/').slice(0, 3).join('/');
    return modality(
      files.filter((path) => path.startsWith(`${folder}/`)),
      kinds[side],
      patterns[side],
    );
  });
  return { ...pairSubjects([first, second], tableIds), wanted: all.map((own) => own.slice(0, 2)) };
}

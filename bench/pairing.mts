// Times the way from two folders and a table to a study's design. Pairing opens no image, so the files are empty.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { designStudy } from '../src/services/inputs/study-source';
import { Installation } from '../src/services/system/installation';

const SUBJECTS = 10_000;

interface Layout {
  id: (n: number) => string;
  /** The subject's pair, then any others. */
  paths: (id: string, n: number) => string[];
  kinds?: [string, string];
}

const LAYOUTS: Record<string, Layout> = {
  'CAT12 beside SPM': { id: String, paths: (id) => [`a/smwp1${id}.nii`, `b/${id}/con_0001.nii`] },
  ADNI: {
    id: (n) => `${100 + (n % 60)}_S_${n + 1000}`,
    paths: (id, n) => [`a/ADNI_${id}_PT_S${n + 20_000}_I${n + 70_000}.nii`, `b/mwp1ADNI_${id}_MR_I${n + 90_000}.nii`],
  },
  'XCP-D, with dated sessions': {
    id: (n) => `sub-${n}`,
    paths: (id, n) => {
      const session = `ses-2021${10 + (n % 3)}${10 + (n % 19)}`;
      const path = (folder: string, stat: string): string =>
        `${folder}/${id}/${session}/func/${id}_${session}_task-rest_space-MNI152_stat-${stat}_boldmap.nii.gz`;
      return [path('a', 'alff'), path('b', 'reho'), path('a', 'reho'), path('b', 'alff')];
    },
    kinds: ['alff', 'reho'],
  },
};

export async function timePairing(scratch: string): Promise<void> {
  for (const [name, { id, paths, kinds }] of Object.entries(LAYOUTS)) {
    const [first, second, table] = ['a', 'b', 'ages.csv'].map((part) => join(scratch, name, part));
    const numbers = Array.from({ length: SUBJECTS }, (_, index) => index + 1);
    const files = numbers.map((n) => paths(id(n), n).map((path) => join(scratch, name, path)));
    for (const file of files.flat()) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, '');
    }
    writeFileSync(table, `id,n\n${numbers.map((n) => `${id(n)},${n}\n`).join('')}`);

    const start = performance.now();
    const { design } = await designStudy(
      new Installation('.'),
      { stacks: [first, second], table, kinds },
      { covariates: ['n'] },
    );
    const seconds = (performance.now() - start) / 1000;
    const right = design.subjects.filter(({ images, values }) =>
      images.every(({ path }, side) => path === files[Number(values.n) - 1][side]),
    );
    console.log(
      `${name}: ${right.length} of ${SUBJECTS} right, from ${files.flat().length} images, in ${seconds.toFixed(1)} s`,
    );
  }
}

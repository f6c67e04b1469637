import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createSignals } from '../../../src/contract/common/signals';
import { DEFAULT_BAND } from '../../../src/contract/tools/falff';
import { timingOf, timingWarnings } from '../../../src/core/falff/timing';
import { inspectSeries, makeFalff } from '../../../src/worker/falff/falff';
import { python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { writeSeries } from '../../support/series';
import { put } from '../../support/small-study';

const scratch = scratchFolders();
const OPTIONS = { band: DEFAULT_BAND, repetitionTime: null };

test("the nearest sidecar's repetition time wins over the header's, and the user's over both", async () => {
  const root = scratch();
  const sidecar = (name, fields) =>
    put(root, name, Buffer.from(typeof fields === 'string' ? fields : JSON.stringify(fields)));
  const series = (name, more) => inspectSeries(writeSeries(join(root, name), more));
  sidecar('task-rest_bold.json', { RepetitionTime: 0.8 });
  sidecar('bold.json', { RepetitionTime: 3 });
  sidecar('task-rest_sbref.json', { RepetitionTime: 4 });
  sidecar('sub-01/func/sub-01_task-rest_bold.json', { EchoTime: 0.03 });
  sidecar('sub-02/sub-02_task-rest_bold.json', { RepetitionTime: 1 });
  sidecar('sub-02/ses-1/func/sub-02_ses-1_task-rest_run-2_bold.json', { RepetitionTime: 5 });
  sidecar('CON01/rest.json', { RepetitionTime: 2.5 });
  sidecar('CON02/rest.json', '{"RepetitionTime": 2.5,');
  sidecar('CON03/rest.json', { RepetitionTime: 2500 });
  const all = [
    await series('sub-01/func/sub-01_task-rest_space-MNI_bold.nii'),
    await series('sub-02/ses-1/func/sub-02_ses-1_task-rest_run-1_bold.nii', { unit: 'none', step: 1 }),
    await series('sub-03/func/sub-03_task-faces_bold.nii'),
    await series('derivatives/clean/sub-01/func/sub-01_task-rest_bold.nii'),
    await series('CON01/rest.nii'),
    await series('CON02/rest.nii'),
  ];
  expect(all.map((one) => timingOf(one, OPTIONS).repetitionTime)).toEqual([0.8, 1, 3, 2, 2.5, 2]);
  const said = (some, options) =>
    timingWarnings(some, options)
      .map(({ cause }) => cause)
      .join('\n');
  expect(said([all[0], all[0]], OPTIONS)).toContain(
    "TR of 0.8 s is used in place of the header's 2 s. This holds for 2 series.",
  );
  expect(said([all[1]], OPTIONS)).toBe('');
  expect(said([all[5]], OPTIONS)).toContain('not JSON');
  expect(said([all[4]], { ...OPTIONS, repetitionTime: 2 })).toBe(
    "Your TR of 2 s is used in place of the sidecars' 2.5 s.",
  );
  const inMilliseconds = await series('CON03/rest.nii');
  expect(() => timingOf(inMilliseconds, OPTIONS)).toThrow(/rest\.json.*milliseconds/);
});

test('scrubbed and filtered series are warned of, and ordinary ones are not', async (context) => {
  const folder = scratch();
  const files = python(
    context,
    `
from scipy import signal
rng = np.random.default_rng(3); result = {}
def bold(length, memory):
    noise = lambda: rng.normal(size=(6, 5, 4, length))
    return 3 * signal.lfilter([np.sqrt(1 - memory ** 2)], [1, -memory], noise()) + 2 * noise()
def save(name, x, step):
    image = nib.Nifti1Image(x.astype('f4'), np.eye(4)); image.header.set_zooms((1, 1, 1, step)); image.header.set_xyzt_units('mm', 'sec')
    result[name] = f'{data}/{name}.nii'; nib.save(image, result[name])
def butter(x, step, order, band, kind='bandpass'): return signal.filtfilt(*signal.butter(order, band, kind, fs=1 / step), x)
save('plain', 800 + bold(200, 0.7), 2)
save('plain fast', 800 + bold(600, 0.95), 0.72)
save('plain high-pass', butter(bold(200, 0.7), 2, 2, 0.005, 'highpass'), 2)
save('filtered', butter(bold(200, 0.7), 2, 2, [0.01, 0.08]), 2)
save('filtered slow', butter(bold(120, 0.6), 3, 2, [0.01, 0.1]), 3)
save('filtered rounded', np.round(800 + butter(2 * bold(200, 0.7), 2, 5, [0.01, 0.1])), 2)
x = bold(200, 0.7); x[..., [0, 17, 18]] = 0; save('scrubbed', x, 2)
x[..., 0] = np.nan; save('missing', x, 2)`,
    folder,
  );
  const warningsOf = async (path) => {
    const timing = timingOf(await inspectSeries(path), OPTIONS);
    const { warnings } = await makeFalff({
      path,
      timing,
      folder,
      memoryBytes: 1e8,
      signals: createSignals(),
      share: 1,
    });
    return warnings.map(({ cause }) => cause).join('\n');
  };
  const expected = {
    plain: /^$/,
    filtered: /^[^\n]*been filtered/,
    scrubbed: /^3 of the 200 volumes are blank \(1, 18 and 19\)[^\n]*$/,
  };
  const { missing, ...others } = files;
  for (const [name, path] of Object.entries(others))
    expect(await warningsOf(path), name).toMatch(expected[name.split(' ')[0]]);
  await expect(warningsOf(missing)).rejects.toThrow(/scrubbing/);
});

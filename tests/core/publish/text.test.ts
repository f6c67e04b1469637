import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { toCsv } from '../../../src/core/formats/csv';
import { commandLine } from '../../../src/core/publish/files/command-line';
import { markup } from '../../../src/core/publish/formats/markup';
import { renderSlice, sideMarks, signedPaint } from '../../../src/core/publish/pictures/slices';
import { gridOf } from '../../support/grids';
import { findProgram, needProgram } from '../../support/outside';
import { designOf } from '../../support/studies';

test('any path or name reaches the program unchanged through a shell', (context) => {
  needProgram(context, findProgram('bash'), 'bash');
  const text = fc.string({ unit: fc.constantFrom(...'a \'"$`\\;*~#!(é\n'), minLength: 1 });
  fc.assert(
    fc.property(text, text, (path, name) => {
      const command = commandLine(
        { subjects: path },
        designOf(0, {}, { modalityNames: [name, 'Modality 2'] }),
        { ...DEFAULT_SETTINGS, seed: 7 },
        'out',
        'posix',
      );
      const words = execFileSync('bash', ['-c', `tcgp() { printf '%s\\0' "$@"; }; ${command}`], {
        encoding: 'utf8',
      }).split('\0');
      expect(words).toEqual(['analyze', '--subjects', path, '--name1', name, '--seed', '7', '--out', 'out', '']);
    }),
  );
});

test('PowerShell gets its own quoting', () => {
  const command = commandLine(
    { stacks: ["C:\\it's\\a.nii", 'b.nii'] },
    designOf(0, { age: [], sex: [] }),
    DEFAULT_SETTINGS,
    'out',
    'powershell',
  );
  expect(command).toBe("tcgp analyze --image1 'C:\\it''s\\a.nii' --image2 b.nii --covariates 'age,sex' --out out");
});

test('formulas stay text in CSV, and negative numbers stay numbers', () => {
  expect(toCsv(['a'], [['=1+1'], ['-1+1'], ['@x'], ['-2.5'], [-3]])).toBe(`a\n"'=1+1"\n"'-1+1"\n"'@x"\n-2.5\n-3\n`);
});

test('inserted text stays text in markup, at any depth', () => {
  expect(markup`<p title="${'"\''}">${['<b>A&B</b>', markup`<br>`, null, 0]}</p>`.text).toBe(
    '<p title="&quot;&#39;">&lt;b&gt;A&amp;B&lt;/b&gt;<br>0</p>',
  );
});

test('a voxel at the left front is drawn at the top, on the side marked L', () => {
  const volume = { grid: gridOf([3, 2, 1], [-2, 0, 0]), values: Float32Array.of(0, 0, 0, 1, 0, 0) };
  const { width, height, pixels } = renderSlice([{ volume, paint: signedPaint(1) }], { axis: 2, position: 0 });
  expect([width, height, sideMarks(volume.grid, 2)[0]]).toEqual([3, 2, 'L']);
  expect([...pixels.filter((_, index) => index % 4 === 0)].map(Boolean)).toEqual([
    true,
    false,
    false,
    false,
    false,
    false,
  ]);
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';

const scratch = scratchFolders();

test('passing a surface, or a mask that may be one, to a function for volumes does not compile', () => {
  const from = (path) => JSON.stringify(join(ROOT, 'src', path));
  const file = join(scratch(), 'probe.ts');
  const lines = [
    `import type { Mask, SurfaceMask } from ${from('contract/study/space')};`,
    `import { unmask } from ${from('core/space/values')};`,
    `export const narrowed = (mask: Mask) => mask.grid && unmask(mask, mask.voxels);`,
    `export const onSurface = (mask: SurfaceMask) => unmask(mask, mask.voxels);`,
    `export const onEither = (mask: Mask) => unmask(mask, mask.voxels);`,
  ];
  writeFileSync(file, lines.join('\n'));
  const options = { strict: true, target: 'es2023', module: 'esnext', moduleResolution: 'bundler', types: [] };
  const program = ts.createProgram([file], ts.convertCompilerOptionsFromJson(options, ROOT).options);
  const source = program.getSourceFile(file);
  const faults = program
    .getSemanticDiagnostics(source)
    .map(({ start, messageText }) => [
      source.getLineAndCharacterOfPosition(start).line,
      ts.flattenDiagnosticMessageText(messageText, ' '),
    ]);
  expect(faults).toEqual([3, 4].map((line) => [line, expect.stringContaining("parameter of type 'VolumeMask'")]));
});

import { join } from 'node:path';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { flagOf, SETTING_NAMES, SETTINGS } from '../src/contract/analysis/settings';
import { ROOT } from './support/outside';

test.each([
  ['core/model', 'node:fs', false],
  ['core/model', '../../services/files', false],
  ['core/model', '../findings/clusters', false],
  ['core/study/scales', '../../model/basis', false],
  ['core/findings', '../model/basis', true],
  ['contract', '../core/space/domain', false],
  ['services', 'electron', false],
  ['services', '../main/window', false],
  ['services', '../worker/tasks', false],
  ['renderer/stores', '../../services/files', false],
  ['worker', '../cli/terminal', false],
  ['renderer/stores', '../../core/space/domain', true],
])('%s importing %s: allowed is %s', async (folder, target, allowed) => {
  const linter = new ESLint({ cwd: ROOT, overrideConfig: typescript.configs.disableTypeChecked });
  const [{ messages }] = await linter.lintText(`export { thing } from '${target}';\n`, {
    filePath: join(ROOT, 'src', folder, 'probe.ts'),
  });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['@typescript-eslint/no-restricted-imports']);
});

test('the linter refuses a circle of imports, even of types', async () => {
  const linter = new ESLint({ cwd: ROOT, overrideConfig: typescript.configs.disableTypeChecked });
  const [{ messages }] = await linter.lintText("export type { RunRequest } from './start-run';\n", {
    filePath: join(ROOT, 'src/services/run/claim.ts'),
  });
  expect(messages.map(({ message }) => message)).toEqual([
    expect.stringMatching(/circle: .*start-run.ts → .*claim.ts/),
  ]);
});

test('the table of settings follows from their schema (refresh it with: npm test -- tests/project --update)', async () => {
  const lines = [
    '# Settings',
    '',
    'Each is a flag of `tcgp analyze` and a field under Advanced in the app. `auto` restores an automatic default. They apply to every question. Any question but the plain correlation needs the multiscale model and the default test.',
  ];
  SETTING_NAMES.forEach((name, index) => {
    const { group, label, help, choices, min, max, automatic, default: usual } = SETTINGS[name];
    if (group !== SETTINGS[SETTING_NAMES[index - 1]]?.group)
      lines.push('', `## ${group}`, '', '| flag | values | default | meaning |', '|---|---|---|---|');
    const values = choices ? Object.keys(choices).join(', ') : `${min} to ${max}`;
    lines.push(`| \`${flagOf(name)}\` | ${values} | ${usual ?? automatic} | **${label}.** ${help} |`);
  });
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(join(ROOT, 'docs/reference/settings.md'));
});

test.each(['design.compareGroups', 'settings.test'])('only the resolver may read %s', async (read) => {
  const linter = new ESLint({ cwd: ROOT, overrideConfig: typescript.configs.disableTypeChecked });
  const [{ messages }] = await linter.lintText(`export const asked = ${read};\n`, {
    filePath: join(ROOT, 'src/core/findings/probe.ts'),
  });
  expect(messages.map(({ ruleId }) => ruleId)).toContain('no-restricted-properties');
});

import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { flagOf, SETTING_NAMES, SETTINGS } from '../src/contract/analysis/settings';
import { ROOT } from './support/outside';
import { scratchFolders } from './support/scratch';

const scratch = scratchFolders();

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

test('when Electron cannot be fetched, npm start says so and names the demo', () => {
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules/electron'), { recursive: true });
  writeFileSync(join(folder, 'node_modules/electron/install.js'), 'console.error("offline"); process.exit(1);');
  const [, script] = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).scripts.start.split(' ');
  const { status, stderr } = spawnSync(process.execPath, [join(ROOT, script)], { cwd: folder, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/could not be fetched.*offline.*npm run demo/s)]);
});

test.each(['design.compareGroups', 'settings.test'])('only the resolver may read %s', async (read) => {
  const linter = new ESLint({ cwd: ROOT, overrideConfig: typescript.configs.disableTypeChecked });
  const [{ messages }] = await linter.lintText(`export const asked = ${read};\n`, {
    filePath: join(ROOT, 'src/core/findings/probe.ts'),
  });
  expect(messages.map(({ ruleId }) => ruleId)).toContain('no-restricted-properties');
});

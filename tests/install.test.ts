// The command as a cluster's user gets it: installed by npm, away from this folder.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { wholeMask } from './support/grids';
import { findProgram, needProgram, ROOT } from './support/outside';
import { scratchFolders } from './support/scratch';
import { startServer } from './support/server';
import { readCsv, writeStudy } from './support/study-files';

const scratch = scratchFolders();
/** Without what "npm test" itself tells its scripts about this folder. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_(ENV|PATH))/.test(name)),
);
const run = async (cwd, program, ...words) => (await promisify(execFile)(program, words, { cwd, env })).stdout;

const install = (prefix, ...words) => run(prefix, 'npm', 'install', '--prefix', prefix, '--no-audit', ...words);

/** A label needs the atlas, a fit the kernels, and the report the fonts and the template. */
async function expectAnalysis(command, prefix) {
  const installed = readdirSync(prefix, { recursive: true });
  expect(installed.filter((path) => /node_modules.(electron|vite)$/.test(path))).toEqual([]);
  const folder = scratch();
  const table = writeStudy(folder, { mask: wholeMask([12, 12, 10], [-57, -24, 39], 3) });
  const short = ['--chains', '1', '--iterations', '100', '--permutations', '40', '--threads', '1'];
  await run(folder, command, 'analyze', '--subjects', table, '--out', 'run', ...short);
  expect(readCsv(join(folder, 'run/clusters.csv'))[0]).toMatchObject({ region: 'Precentral_L', confirmed: true });
  expect(readFileSync(join(folder, 'run/report.html'), 'utf8')).toMatch(/data:font\/ttf.*data:image\/png/s);
}

test('what "npm pack" makes installs into a project, with no network, analyses and serves', async () => {
  const prefix = scratch();
  // Its scripts could rebuild out/ under the other tests.
  const archive = await run(ROOT, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', prefix);
  await install(prefix, '--offline', '--cache', scratch(), join(prefix, archive.trim()));
  const command = join(prefix, 'node_modules/.bin/tcgp');
  await expectAnalysis(command, prefix);
  const { origin } = await startServer(scratch(), ['--no-browser'], {}, [command, 'serve']);
  expect(await (await fetch(origin)).text()).toContain('<div id="app">');
});

test('a git URL builds itself, installs globally and analyses', async (context) => {
  needProgram(context, findProgram('git'), 'git');
  context.skip(!existsSync(join(ROOT, '.git')), 'needs a git checkout');
  // The files as they are now, committed or not.
  const repository = scratch();
  const files = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(repository, file));
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const words of [['init'], ['add', '.'], ['commit', '-m', 'Test']])
    await run(repository, 'git', ...identity, ...words);

  const prefix = scratch();
  await install(prefix, '--global', '--prefer-offline', `git+${pathToFileURL(repository)}`).catch((error) => {
    needProgram(context, !/code (ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENOTCACHED)/.test(error.stderr), "npm's registry");
    throw error;
  });
  await expectAnalysis(join(prefix, 'bin/tcgp'), prefix);
}, 600_000);

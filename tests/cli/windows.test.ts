// The command under Node for Windows, in Wine: drive letters, backslashes and names in which case does not count.
import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findProgram, needProgram, needShared } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { copiesIn, namesIn, savedParts, SMALL_FLAGS, smallRequest } from '../support/small-run';
import { readRecord, resultBytes, TCGP, tcgp } from '../support/study-files';

const scratch = scratchFolders();
const onDrive = (path) => `Z:${path.replaceAll('/', '\\')}`;

const KILLER = `
const files = require('node:fs/promises');
const { rename } = files;
files.rename = async (from, to) => {
  await rename(from, to);
  if (/block-\\d+\\.json$/.test(to)) process.kill(process.pid, 'SIGKILL');
};`;

function windowsNode(context, cwd) {
  const tool = needShared(context, 'tools/windows-node');
  needProgram(context, findProgram('wine'), 'Wine');
  // Wine reads the names of files in the locale's encoding.
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  return (...words) =>
    new Promise((done) => {
      execFile(tool, words, { cwd, env }, (error, stdout, stderr) => done({ code: error?.code ?? 0, stdout, stderr }));
    });
}

test('on Windows a run is killed, resumed and exported, in a folder with spaces and other scripts', async (context) => {
  const home = join(scratch(), 'Мои данные 脳 画像');
  const node = windowsNode(context, home);
  const { design, folder: onLinux } = await smallRequest(home);
  const run = join(home, 'результат 1');
  const settings = ['--covariates', 'age,sex', '--threads', '1', ...SMALL_FLAGS];
  writeFileSync(join(home, 'killer.js'), KILLER);

  const analyze = ['analyze', '--subjects', 'data\\subjects.csv', '--out', onDrive(run), ...settings];
  const killed = await node('-r', './killer.js', onDrive(TCGP), ...analyze);
  expect([killed.code > 0, namesIn(run).includes('.lock'), savedParts(run).length > 0], killed.stderr).toEqual([
    true,
    true,
    true,
  ]);
  expect(copiesIn(run)).toEqual([]);

  expect(await node(onDrive(TCGP), 'resume', 'РЕЗУЛЬТАТ 1')).toMatchObject({ code: 0 });
  expect(readRecord(run).design.table).toBe(onDrive(design.table));
  await tcgp('analyze', '--subjects', design.table, '--out', onLinux, ...settings);
  expect(namesIn(run)).toEqual(namesIn(onLinux));
  // The header of a gzip file names the system that wrote it.
  const contents = (folder) =>
    Object.entries(resultBytes(folder)).map(([name, bytes]) => [name, name.endsWith('.gz') ? bytes.slice(16) : bytes]);
  expect(contents(run)).toEqual(contents(onLinux));

  expect(await node(onDrive(TCGP), 'export', onDrive(run), '--out', '図 と 表')).toMatchObject({ code: 0 });
  expect(readFileSync(join(home, '図 と 表/report.pdf'), 'latin1')).toMatch(/^%PDF[^]*%%EOF\s*$/);
});

test('on Windows an input is not replaced under a name in other case', async (context) => {
  const home = scratch();
  const node = windowsNode(context, home);
  const { design } = await smallRequest(home);
  const table = join(home, 'data/Clusters.CSV');
  cpSync(design.table, table);
  const words = ['analyze', '--subjects', 'data\\Clusters.CSV', '--out', 'DATA', '--overwrite', ...SMALL_FLAGS];
  expect(await node(onDrive(TCGP), ...words)).toMatchObject({ code: 2, stderr: expect.stringMatching(/This input/) });
  expect(readFileSync(table)).toEqual(readFileSync(design.table));
});

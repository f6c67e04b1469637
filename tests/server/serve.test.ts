// Who may enter a server that the test starts, and what it does with its token.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { request as httpRequest } from 'node:http';
import { delimiter, dirname, join } from 'node:path';
import { io } from 'socket.io-client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { MOST_REQUEST_BYTES } from '../../src/contract/window/served';
import { decode, encode } from '../../src/contract/window/wire';
import { scratchFolders } from '../support/scratch';
import { envAt, startServer, startTunnel } from '../support/server';
import { TCGP, tcgp } from '../support/study-files';

const scratch = scratchFolders();
const PATIENCE = { timeout: 60_000 };
const onUnix = test.skipIf(process.platform === 'win32');
let count = 0;

/** Connects as the page does. Rejects with the reason if it is turned away. */
async function visit({ port, token }, { auth = { token, page: `page ${++count}` }, extraHeaders } = {}) {
  const socket = io(`http://127.0.0.1:${port}`, {
    transports: ['websocket'],
    reconnection: false,
    forceNew: true,
    auth,
    extraHeaders,
  });
  onTestFinished(() => void socket.disconnect());
  const heard = { prompts: [], parting: null };
  socket.onAny((name, value) => (heard[name] = value));
  await new Promise((resolve, reject) => socket.on('connect', resolve).on('connect_error', reject));
  const ask = async (method, request = null, id = String(++count)) =>
    decode(await socket.emitWithAck('call', encode({ id, method, request })));
  const prompt = async (type) =>
    (await vi.waitUntil(() => heard.prompts.find((one) => one.type === type), PATIENCE)).id;
  const answer = async (type, folder, name) =>
    ask('answerPrompt', { prompt: await prompt(type), answer: { folder, names: [name] } });
  return { socket, heard, auth, ask, prompt, answer };
}

async function get({ port }, path, options = {}) {
  const [response] = await once(
    httpRequest({ host: '127.0.0.1', port, path, agent: false, ...options }).end(),
    'response',
  );
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') };
}

const refusal = (cause) => ({ ok: false, problem: expect.objectContaining({ cause: expect.stringMatching(cause) }) });

test('messages keep typed arrays, NaN, undefined, maps and awkward keys', () => {
  const whole = Float32Array.of(1, NaN, -Infinity, 0.1);
  const value = {
    arrays: [Uint8Array, Int8Array, Int16Array, Int32Array, Float64Array].map((kind) => kind.of(1, 2, 3)),
    part: whole.subarray(1),
    numbers: [NaN, 0.1, 2 ** 40, -1e-300, null, undefined],
    map: new Map([[1, 'é']]),
    row: { constructor: 'a column', toJSON: 'another' },
  };
  expect(decode(encode(value))).toEqual(value);
});

test('a missing or wrong token, a foreign host or origin and an oversized request are each refused', async () => {
  const server = await startServer(scratch(), ['--no-browser'], { DEBUG: '*' });
  const { port, token, origin } = server;
  expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#token=[0-9a-f]{48}$/);
  const owner = await visit(server, { extraHeaders: { origin } });

  for (const wrong of [undefined, '', token.slice(1), `${token}0`, [token], 'f'.repeat(48)])
    await expect(visit(server, { auth: { token: wrong, page: 'other' } })).rejects.toThrow(/^token$/);
  for (const headers of [
    { host: `example.invalid:${port}` },
    { host: `127.0.0.1.example.invalid:${port}`, origin: `http://127.0.0.1.example.invalid:${port}` },
    { origin: 'http://example.invalid' },
    { origin: `http://127.0.0.1:${port + 1}` },
    { origin: 'null' },
  ]) {
    await expect(visit(server, { extraHeaders: headers }), JSON.stringify(headers)).rejects.toThrow('websocket error');
    expect((await get(server, '/', { headers })).status).toBe(403);
  }
  const large = { method: 'POST', headers: { 'content-length': 1e9 } };
  expect((await get(server, '/', large)).status).toBe(413);
  for (const path of ['/../main/cli.js', '/assets/..%2f..%2fmain/cli.js', '/socket.io/?EIO=4&transport=polling'])
    expect([400, 404]).toContain((await get(server, path)).status);

  const page = await get(server, '/');
  expect(page.headers['content-security-policy']).toMatch(`default-src 'none'; script-src 'self';`);
  expect(page.headers['content-security-policy']).toMatch(`connect-src ws://127.0.0.1:${port}; frame-ancestors 'self'`);
  expect([page.status, page.headers['set-cookie'], page.body.includes(token)]).toEqual([200, undefined, false]);

  // None of those who were turned away has pushed the owner out.
  expect(await owner.ask('getProject')).toEqual({ ok: true, value: null });
  expect(await owner.ask('setTheme', 'pink')).toEqual({ crash: 'Malformed request: setTheme.' });
  expect(await owner.ask('constructor')).toEqual({ crash: 'Unknown request.' });
  await expect(owner.ask('copyText', 'x'.repeat(MOST_REQUEST_BYTES))).rejects.toThrow(/disconnected/);
  const next = await visit(server);
  await expect(next.socket.emitWithAck('call', 'no bytes')).rejects.toThrow(/disconnected/);
  expect((await (await visit(server)).ask('getApp')).ok).toBe(true);

  expect(await tcgp('serve', '--no-browser', '--port', String(port))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/is in use/),
  });
  expect(await server.stop()).toBe(0);
  expect(server.said()).toMatch(new RegExp(`ssh .*-L ${port}:127.0.0.1:${port} \\S+`));
  expect(server.said()).not.toContain(token);
});

onUnix('only what was chosen is read, and only what is shown is downloaded', async () => {
  const home = scratch();
  const [table, project] = [join(home, 'ages.csv'), join(home, 'study')];
  writeFileSync(table, 'id,age\na,1\nb,2\n');
  const server = await startServer(home);
  const { ask, answer, prompt } = await visit(server);
  const created = ask('newProject');
  expect(await answer('name', home, 'ages.csv')).toEqual(refusal(/a file, not a folder/));
  await answer('name', home, 'study');
  expect((await created).value.folder).toBe(project);

  expect(await ask('readTable', table)).toEqual(refusal(/not chosen/));
  expect(await ask('listFolder', { prompt: 1, folder: home, name: '.' })).toEqual(refusal(/No dialog/));
  expect(await ask('answerPrompt', { prompt: 1, answer: { folder: home, names: ['ages.csv'] } })).toEqual(
    refusal(/No dialog/),
  );
  const picked = ask('pickCovariateTable');
  const named = { folder: home, name: 'ages.csv', download: true };
  expect(await ask('linkFile', { prompt: await prompt('choose'), ...named })).toEqual(refusal(/No dialog/));
  expect(await answer('choose', home, 'absent.csv')).toEqual(refusal(/does not exist/));
  await answer('choose', '/', '~/ages.csv');
  expect([(await picked).ok, (await ask('readTable', table)).ok]).toEqual([true, true]);

  writeFileSync(join(project, 'é "1".html'), '<script>alert(1)</script>');
  writeFileSync(join(project, '.tcgp-images-1'), 'subjects');
  symlinkSync(table, join(project, 'link.csv'));
  void ask('showProject').catch(() => undefined);
  const shown = { prompt: await prompt('show'), folder: project };
  const link = (name, download = true) => ask('linkFile', { ...shown, name, download });
  for (const name of ['../ages.csv', table, 'link.csv', '.tcgp-images-1'])
    expect(await link(name), name).toEqual(refusal(/not in the folder/));
  expect(await ask('listFolder', { ...shown, name: '..' })).toEqual(refusal(/not in the folder/));
  const { value: path } = await link('é "1".html', false);
  expect(path).not.toContain(server.token);
  expect(await get(server, path)).toMatchObject({
    body: '<script>alert(1)</script>',
    headers: { 'content-security-policy': expect.stringMatching(/^sandbox allow-downloads; default-src 'none';/) },
  });
  for (const secret of ['', 'f'.repeat(48), server.token])
    expect((await get(server, `/file/${secret}/x`)).status).toBe(403);
});

test('a request that is sent again is carried out once, and a page that was replaced cannot come back', async () => {
  const home = scratch();
  const server = await startServer(home);
  const first = await visit(server);
  void first.ask('newProject', null, 'once').catch(() => undefined);
  await first.prompt('name');
  first.socket.disconnect();

  const back = await visit(server, { auth: first.auth });
  const created = back.ask('newProject', null, 'once');
  await back.answer('name', home, 'study');
  expect([(await created).value.name, back.heard.prompts]).toEqual(['study', []]);

  void back.ask('pickMask').catch(() => undefined);
  await back.prompt('choose');
  const second = await visit(server);
  expect([(await second.ask('getProject')).value.name, second.heard.prompts]).toEqual(['study', []]);
  await expect.poll(() => [back.heard.parting, back.socket.connected], PATIENCE).toEqual(['replaced', false]);
  await expect(visit(server, { auth: first.auth })).rejects.toThrow(/^replaced$/);
});

onUnix('a socket is private, outlives its terminal, and is taken over only from a server that has died', async () => {
  const home = scratch();
  const path = join(home, 's');
  const words = ['--socket', path, '--port', '9123'];
  const killed = await startServer(home, words);
  expect(await tcgp('serve', ...words)).toMatchObject({ code: 2, stderr: expect.stringMatching(/in use/) });
  await killed.stop('SIGKILL');
  const server = await startServer(home, words, { SLURM_SUBMIT_HOST: 'login-node' });
  expect([server.port, statSync(path).mode & 0o777]).toEqual([9123, 0o600]);
  server.child.kill('SIGHUP');
  const { ask } = await visit({ ...server, port: (await startTunnel({ path })).port });
  expect((await ask('getApp')).ok).toBe(true);
  expect([await server.stop('SIGTERM'), existsSync(path)]).toEqual([0, false]);
  expect(server.said()).toMatch(/-J \S*login-node -L /);
  expect(server.said()).toContain(`'9123:${path}'`);
});

test.skipIf(process.platform !== 'linux')(
  'the token is in no command line, and in no file that others can read',
  async () => {
    const home = scratch();
    const [log, words] = [join(home, 'job.out'), join(home, 'words')];
    mkdirSync(join(home, 'bin'));
    writeFileSync(join(home, 'bin/xdg-open'), '#!/bin/sh\nprintf %s "$*" > "$HOME/words"\n', { mode: 0o755 });
    const output = openSync(log, 'w', 0o644);
    const env = {
      ...envAt(home),
      DISPLAY: 'none',
      SSH_CONNECTION: '',
      PATH: join(home, 'bin') + delimiter + process.env.PATH,
    };
    const child = spawn(process.execPath, [TCGP, 'serve'], { env, stdio: ['ignore', output, 'ignore'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    closeSync(output);

    const file = await vi.waitUntil(() => existsSync(words) && readFileSync(words, 'utf8'), PATIENCE);
    const address = readFileSync(log, 'utf8').trim();
    const { port, hash } = new URL(address);
    const token = hash.replace('#token=', '');
    expect([file.includes(token), readFileSync(file, 'utf8').includes(`url=${address}`)]).toEqual([false, true]);
    expect([log, file, dirname(file)].map((each) => statSync(each).mode & 0o077)).toEqual([0, 0, 0]);
    // Linux lists a listener's address backwards, in hexadecimal.
    const hex = Number(port).toString(16).toUpperCase().padStart(4, '0');
    expect(readFileSync('/proc/net/tcp', 'utf8')).toMatch(`0100007F:${hex} 00000000:0000 0A`);
    await visit({ port, token });
    await expect.poll(() => readdirSync(home).filter((name) => name.startsWith('tcgp-serve')), PATIENCE).toEqual([]);
  },
);

test('a project that cannot be opened is reported before anything listens', async () => {
  const folder = scratch();
  await expect(startServer(folder, [folder, '--no-browser'])).rejects.toThrow(
    /ended with 2.*There is no project here/s,
  );
});

// `tcgp serve` as a user starts it, and a tunnel to it that can be cut.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { ROOT } from './outside';

export const envAt = (home) => ({
  ...process.env,
  HOME: home,
  USERPROFILE: home,
  XDG_CONFIG_HOME: home,
  APPDATA: home,
});

/** Waits for the address that a program prints as its first line. */
async function followServer(child) {
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  const ended = once(child, 'close');
  const [address] = await Promise.race([
    once(createInterface({ input: child.stdout }), 'line'),
    ended.then(([code]) => Promise.reject(new Error(`It ended with ${code}: ${said}`))),
  ]);
  const { origin, port, hash } = new URL(address);
  return {
    ...{ child, address, origin, port: Number(port), token: hash.replace('#token=', ''), said: () => said },
    /** Gives the exit code. */
    async stop(signal = 'SIGINT') {
      child.kill(signal);
      return (await ended)[0];
    },
  };
}

/** `command` is Node's first words. */
export function startServer(home, words = ['--no-browser'], env = {}, command = [join(ROOT, 'bin/tcgp.js'), 'serve']) {
  const child = spawn(process.execPath, [...command, ...words], { cwd: home, env: { ...envAt(home), ...env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  return followServer(child);
}

/** Stands for `ssh -L`. It can swallow what either side sends, as a connection does that is dead and not yet known to be. */
export async function startTunnel(target) {
  const sockets = new Set();
  const tunnel = { isDown: false, swallows: { requests: false, replies: false }, swallowed: '' };
  const listener = createServer((near) => {
    if (tunnel.isDown) return near.destroy();
    const far = connect(target);
    for (const [from, to, way] of [
      [near, far, 'requests'],
      [far, near, 'replies'],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => (tunnel.swallows[way] ? (tunnel.swallowed += bytes) : to.write(bytes)));
      from.on('error', () => undefined).on('close', () => to.end());
    }
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    Object.assign(tunnel, { isDown: true, swallows: { requests: false, replies: false } });
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => [cut(), listener.close()]);
  return Object.assign(tunnel, { port: listener.address().port, cut, mend: () => (tunnel.isDown = false) });
}

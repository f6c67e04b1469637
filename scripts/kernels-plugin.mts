import { mkdirSync, readdirSync, readFileSync, renameSync, existsSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = join(ROOT, 'src/kernels');
const COMPILER = join(ROOT, 'node_modules/assemblyscript');
const CACHE = join(ROOT, 'node_modules/.cache/tcgp-kernels');
const MODULE = 'virtual:kernels';

// The memory is shared because views on a shared memory stay valid when it grows.
// Its size limit must match MAXIMUM_PAGES in src/core/numeric/heap.ts.
// Warning 112 is about vectors passed to JavaScript, which no kernel does.
const FLAGS =
  '-O3 --disableWarning 112 --runtime stub --enable simd,threads --importMemory --sharedMemory --initialMemory 1 --maximumMemory 32000';

function compile(): Buffer {
  const hash = createHash('sha256')
    .update(FLAGS)
    .update(readFileSync(join(COMPILER, 'package.json')));
  for (const name of readdirSync(SOURCES).sort()) hash.update(readFileSync(join(SOURCES, name)));
  const binary = join(CACHE, `${hash.digest('hex')}.wasm`);
  if (!existsSync(binary)) {
    mkdirSync(CACHE, { recursive: true });
    const draft = `${binary}.${process.pid}.wasm`;
    const command = [join(COMPILER, 'bin/asc.js'), 'index.ts', '--outFile', draft, ...FLAGS.split(' ')];
    execFileSync(process.execPath, command, { cwd: SOURCES, stdio: 'inherit' });
    renameSync(draft, binary);
  }
  return readFileSync(binary);
}

/** Serves the compiled kernels as a module, so that `core` gets its WebAssembly without reading a file. */
export function kernelsPlugin(): Plugin {
  return {
    name: 'tcgp-kernels',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
    load: (id) => (id === `\0${MODULE}` ? `export default new Uint8Array([${compile().join()}]);` : null),
  };
}

// Programs and data from outside the project. A test that needs one skips, saying why, where it is missing.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((file) => existsSync(file));
}

/** CI installs every outside program, so there a missing one is a failure. */
export function needProgram(context, found, what) {
  if (!found && process.env.TCGP_REQUIRE_PROGRAMS) throw new Error(`${what} is missing.`);
  context.skip(!found, `needs ${what}`);
}

export function needShared(context, path) {
  const full = resolve(ROOT, process.env.TCGP_SHARED ?? '../shared', path);
  context.skip(!existsSync(full), `needs ${path} from the shared test data`);
  return full;
}

let interpreter;

/** Runs Python with `data` as a variable, and gives back its variable `result`. */
export function python(context, code, data = null) {
  interpreter ??= ['/usr/bin/python3', 'python3'].find(
    (name) => spawnSync(name, ['-c', 'import nibabel, scipy, PIL']).status === 0,
  );
  needProgram(context, interpreter, 'Python with nibabel, SciPy and Pillow');
  const script = [
    'import json, sys, numpy as np, nibabel as nib',
    'data = json.load(sys.stdin); result = None',
    code,
    'print(json.dumps(result, default=lambda value: value.tolist()))',
  ].join('\n');
  return JSON.parse(execFileSync(interpreter, ['-c', script], { input: toJson(data), maxBuffer: 1e9 }));
}

export function needPythonModule(context, name) {
  const found = python(context, 'import importlib.util; result = importlib.util.find_spec(data) is not None', name);
  needProgram(context, found, `Python's ${name}`);
}

export function toJson(data) {
  return JSON.stringify(data, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value));
}

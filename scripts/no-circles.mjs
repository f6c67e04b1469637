// An ESLint rule against circles of imports. The usual plugins pass over imports of types, which tie files just as well.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import typescript from 'typescript';

const known = new Map();

/** @param {string} file @param {string} name @returns {string | undefined} */
function target(file, name) {
  const path = resolve(dirname(file), name);
  return name.startsWith('.')
    ? [`${path}.ts`, path].find((each) => /\.(ts|vue)$/.test(each) && existsSync(each))
    : undefined;
}

/** @param {string} file @returns {string[]} */
function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = typescript.preProcessFile(readFileSync(file, 'utf8'));
    known.set(
      file,
      importedFiles.flatMap(({ fileName }) => target(file, fileName) ?? []),
    );
  }
  return known.get(file);
}

/** @param {string} from @param {string} to @param {Set<string>} seen @returns {string[] | null} */
function pathBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return null;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = pathBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return null;
}

/** @type {import('eslint').Rule.RuleModule} */
export const noCircles = {
  create: (context) => ({
    /** @param {import('estree').ImportDeclaration} node */
    'ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration'(node) {
      const imported = target(context.filename, String(node.source.value));
      const circle = imported && pathBetween(imported, context.filename);
      if (!circle) return;
      const files = circle.map((file) => relative(context.cwd, file)).join(' → ');
      context.report({ node, message: `This import closes a circle: ${files}.` });
    },
  }),
};

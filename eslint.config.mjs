import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';
import { noCircles } from './scripts/no-circles.mjs';

const NODE = { regex: `^(node:|(${builtinModules.join('|')}|piscina)$)`, message: 'This layer runs without Node.' };
const ELECTRON = { regex: '^electron($|/)', message: 'Only main and preload may use Electron.' };
const LAYERS = ['contract', 'core', 'kernels', 'worker', 'services', 'main', 'server', 'cli', 'preload', 'renderer'];

/** A layer may import itself, the layers in `uses`, and only the types of those in `typesOf`. */
function layer(folder, { uses = [], typesOf = [], bans = [], bannedGlobals = [] }) {
  const patterns = LAYERS.filter((other) => !folder.endsWith(other) && !uses.includes(other)).map((other) => ({
    regex: `^(\\.\\./)+${other}/`,
    allowTypeImports: typesOf.includes(other),
    message: `${folder} must not depend on ${other}: see docs/contributing/architecture.md.`,
  }));
  return {
    files: [`src/${folder}/**`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [...patterns, ...bans] }],
      'no-restricted-globals': ['error', 'fetch', 'XMLHttpRequest', 'WebSocket', ...bannedGlobals],
    },
  };
}

const PURE = { bans: [NODE, ELECTRON], bannedGlobals: ['window', 'document', 'navigator', 'process', 'Buffer'] };

/** Each may import only those before it. */
const CORE =
  'numeric space formats question analysis cohort design study estimate confirmation model sampler posterior findings run comparators simulation falff robustness publish'.split(
    ' ',
  );

function coreFolder(name, rank) {
  const folder = `src/core/${name}`;
  const later = CORE.slice(rank + 1).map((other) => ({
    regex: `^(\\.\\./)+${other}/`,
    message: `core/${name} must not depend on core/${other}: see docs/contributing/architecture.md.`,
  }));
  return { ...layer('core', { ...PURE, uses: ['contract'], bans: [...PURE.bans, ...later] }), files: [`${folder}/**`] };
}

export default defineConfig(
  { ignores: ['out', 'dist', '.cache', 'tcgp-demo*'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/recommended'],
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**/*.{ts,vue}', '{bench,scripts}/**/*.mts'],
    ignores: ['src/kernels/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: ['.vue'] } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['**/*.vue'],
    languageOptions: {
      parser: vue.configs['flat/base'][1].languageOptions.parser,
      parserOptions: { parser: typescript.parser },
    },
    rules: { 'vue/no-v-html': 'error' },
  },
  { files: ['bin/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/{services,main,server,cli}/**'],
    ignores: ['**/busy-files.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'ImportDeclaration[source.value=/^node:fs/] ImportSpecifier[imported.name=/^(rename|rm|rmdir|unlink)(Sync)?$/]',
          message: 'On Windows this fails while another program has the file: use busy-files.ts.',
        },
      ],
    },
  },
  {
    files: ['src/**'],
    // Besides the resolver, these only take down what the user asks.
    ignores: ['**/analysis/resolve.ts', '**/cohort/setup.ts', '**/inputs/study-source.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...[
          { property: 'compareGroups' },
          { property: 'variesWith' },
          { property: 'relative' },
          { object: 'settings', property: 'test' },
        ].map((read) => ({
          ...read,
          message: 'Ask core/analysis/resolve.ts which question or test is meant.',
        })),
      ],
    },
  },
  { files: ['src/**'], plugins: { own: { rules: { 'no-circles': noCircles } } }, rules: { 'own/no-circles': 'error' } },
  layer('contract', PURE),
  layer('core', { ...PURE, uses: ['contract'] }),
  CORE.map(coreFolder),
  layer('kernels', PURE),
  layer('worker', { uses: ['contract', 'core'], bans: [ELECTRON] }),
  layer('services', { uses: ['contract', 'core'], typesOf: ['worker'], bans: [ELECTRON] }),
  layer('main', { uses: ['contract', 'services'] }),
  layer('server', { uses: ['contract', 'services'], bans: [ELECTRON] }),
  layer('cli', { uses: ['contract', 'core', 'services', 'server'], bans: [ELECTRON] }),
  layer('preload', { uses: ['contract'], bans: [NODE] }),
  layer('renderer', { uses: ['contract', 'core'], bans: [NODE, ELECTRON] }),
  prettier,
);

import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import vuetify from 'vite-plugin-vuetify';
import { kernelsPlugin } from './scripts/kernels-plugin.mts';
import { manualPlugin } from './scripts/manual.mts';
import { noticesPlugin } from './scripts/notices-plugin.mts';

// CommonJS and these targets let one build run under plain Node, current Electron and the Electron 25 of the tests.
const NODE = 'node18';
const CHROME = 'chrome114';
const QUIET = { pluginTimings: false };
const notices = noticesPlugin();

export default defineConfig({
  main: {
    plugins: [kernelsPlugin(), notices],
    build: {
      target: NODE,
      rolldownOptions: {
        input: { app: 'src/main/index.ts', cli: 'src/cli/index.ts', worker: 'src/worker/index.ts' },
        // The web socket's library tries for these native helpers and does without. Bundled, it would get empty ones.
        external: ['bufferutil', 'utf-8-validate'],
        output: { format: 'cjs', exports: 'named' },
        checks: QUIET,
      },
    },
  },
  preload: {
    plugins: [notices],
    build: { target: NODE, rolldownOptions: { output: { format: 'cjs' } } },
  },
  renderer: {
    plugins: [vue(), vuetify(), manualPlugin(), notices],
    html: { cspNonce: 'TCGP_NONCE' },
    build: {
      target: CHROME,
      assetsInlineLimit: 0,
      rolldownOptions: { input: ['src/renderer/index.html', 'src/renderer/viewer.html'], checks: QUIET },
    },
  },
});

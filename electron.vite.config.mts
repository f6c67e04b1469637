import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { kernelsPlugin } from './scripts/kernels-plugin.mts';

// CommonJS and these targets let one build run under plain Node, current Electron and the Electron 25 of the tests.
const NODE = 'node18';
const CHROME = 'chrome114';

export default defineConfig({
  main: {
    plugins: [kernelsPlugin()],
    build: {
      target: NODE,
      rollupOptions: {
        input: { cli: 'src/cli/index.ts', worker: 'src/worker/index.ts' },
        output: { format: 'cjs' },
      },
    },
  },
});

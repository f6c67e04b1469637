import { defineConfig } from 'vitest/config';
import { kernelsPlugin } from './scripts/kernels-plugin.mts';

/** They mock modules, or set globals and the environment, so each file gets a process of its own. */
const CHANGE_THEIR_PROCESS = 'tests/{main,renderer,services}/**/*.test.ts';

export default defineConfig({
  plugins: [kernelsPlugin()],
  test: {
    projects: [
      { extends: true, test: { name: 'apart', include: [CHANGE_THEIR_PROCESS] } },
      // Loading and compiling the source anew for each file would take a tenth of the time.
      {
        extends: true,
        test: { name: 'together', include: ['tests/**/*.test.ts'], exclude: [CHANGE_THEIR_PROCESS], isolate: false },
      },
    ],
    // Tests start threads and programs of their own, so two files at a time fill a small machine.
    maxWorkers: 2,
    restoreMocks: true,
    setupFiles: ['tests/support/setup.ts'],
    // Limits against hangs only. No test asserts on speed.
    testTimeout: 240_000,
    hookTimeout: 400_000,
  },
});

import { defineConfig } from 'vitest/config';
import { kernelsPlugin } from './scripts/kernels-plugin.mts';

export default defineConfig({
  plugins: [kernelsPlugin()],
  test: {
    include: ['tests/**/*.test.ts'],
    // Tests start threads and programs of their own, so two files at a time fill a small machine.
    maxWorkers: 2,
    setupFiles: ['tests/support/setup.ts'],
    // Limits against hangs only. No test asserts on speed.
    testTimeout: 240_000,
    hookTimeout: 400_000,
  },
});

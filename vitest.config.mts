import { defineConfig } from 'vitest/config';
import { kernelsPlugin } from './scripts/kernels-plugin.mts';

export default defineConfig({
  plugins: [kernelsPlugin()],
  test: {
    include: ['tests/**/*.test.ts'],
    // The heavy tests already use every core.
    fileParallelism: false,
    setupFiles: ['tests/support/setup.ts'],
    // Limits against hangs only. No test asserts on speed.
    testTimeout: 240_000,
    hookTimeout: 400_000,
  },
});

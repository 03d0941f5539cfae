import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Vitest would leave one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    env: { MGT_SKIP_TIMING: '1' },
    // The limits catch hangs. They are not speed checks, so a busy machine must not reach them.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // The limits catch hangs. They are not speed checks, so a busy machine must not reach them.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

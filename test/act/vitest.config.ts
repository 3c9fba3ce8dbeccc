// These tests need act, actionlint and zizmor, so they are not part of `npm test`. Run them with `npm run test:act`.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  logLevel: 'error',
  test: {
    include: ['test/act/*.act.ts'],
    globalSetup: ['test/support/set-up/bundle.ts'],
    // act runs the jobs of a stage in parallel already.
    fileParallelism: false,
    // The limit catches a hang on a slow, shared machine. It is not a speed check.
    testTimeout: 600_000,
  },
});

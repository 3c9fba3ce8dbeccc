import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const END_TO_END = 'test/**/*.e2e.test.ts';
const SLOW = 'test/**/*.slow.test.ts';

export default defineConfig({
  // GitHub's parsers name source maps that they do not ship, and each would be a warning.
  logLevel: 'error',
  test: {
    // The default leaves one core idle, which is half of a small runner.
    maxWorkers: availableParallelism(),
    // Loading the source again for every file would take longer than most tests do.
    isolate: false,
    setupFiles: ['test/support/set-up/seed.ts'],
    // Limits catch a hang on a slow, shared machine. They are not speed checks.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // These ship ES modules that only a bundler can load.
    server: { deps: { inline: ['jsonc-parser', '@actions/workflow-parser', '@actions/expressions'] } },
    projects: [
      {
        extends: true,
        test: {
          name: 'quick',
          include: ['test/**/*.test.ts'],
          exclude: [END_TO_END, SLOW],
          globalSetup: ['test/support/set-up/generated.ts'],
        },
      },
      {
        extends: true,
        test: { name: 'slow', include: [SLOW], globalSetup: ['test/support/set-up/generated.ts'] },
      },
      {
        extends: true,
        test: { name: 'e2e', include: [END_TO_END], globalSetup: ['test/support/set-up/bundle.ts'] },
      },
    ],
  },
});

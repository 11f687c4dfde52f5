import { defineConfig } from 'vitest/config';

// Tests that need a browser, Neovim or a downloaded program have modes of their own: `npm test editor` and `corpus`.
const MODES = ['editor', 'corpus'];
const setupFiles = ['test/support/parser.ts'];

export default defineConfig(({ mode }) => ({
  test: MODES.includes(mode)
    ? {
        include: [`test/${mode}/*.test.ts`],
        setupFiles,
        testTimeout: 120_000,
        hookTimeout: 600_000,
        fileParallelism: false,
      }
    : {
        include: ['test/**/*.test.ts'],
        exclude: MODES.map((name) => `test/${name}/**`),
        testTimeout: 60_000,
        setupFiles,
        globalSetup: 'test/support/cache-folder.ts',
      },
}));

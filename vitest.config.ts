import { defineConfig } from 'vitest/config';

// The real-editor tests need a browser and Neovim, so they have a mode of their own: `npm run test:editor`.
export default defineConfig(({ mode }) => ({
  test:
    mode === 'editor'
      ? { include: ['test/editor/*.test.ts'], testTimeout: 120_000, hookTimeout: 600_000, fileParallelism: false }
      : {
          include: ['test/**/*.test.ts'],
          exclude: ['test/editor/**'],
          testTimeout: 60_000,
          globalSetup: 'test/support/cache-folder.ts',
        },
}));

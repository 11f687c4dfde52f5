import { defineConfig } from 'vitest/config';

// The real-editor test needs a browser, so it has a mode of its own: `npm run test:editor`.
export default defineConfig(({ mode }) => ({
  test:
    mode === 'editor'
      ? { include: ['test/editor/*.test.ts'], testTimeout: 120_000, hookTimeout: 600_000, bail: 1 }
      : { include: ['test/**/*.test.ts'], exclude: ['test/editor/**'], testTimeout: 60_000 },
}));

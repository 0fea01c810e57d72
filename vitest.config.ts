import { defineConfig } from 'vitest/config';

/** These replace modules and the browser's globals, which must not reach other tests. */
const ISOLATED = ['test/unit/ui/**/*.test.ts', 'test/unit/features/help.test.ts', 'test/unit/library.test.ts'];

export default defineConfig({
  test: {
    setupFiles: ['test/support/seed.ts'],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    restoreMocks: true,
    // No test waits for real time; this only has to outlast a slow machine, or a long run of the property tests or the matrix.
    testTimeout: process.env.FUZZ_RUNS || process.env.MATRIX ? 3_600_000 : 120_000,
    projects: [
      // Loading and compiling the source again for each file would cost more than the tests do.
      {
        extends: true,
        test: { name: 'logic', include: ['test/unit/**/*.test.ts'], exclude: ISOLATED, isolate: false },
      },
      { extends: true, test: { name: 'services', include: ISOLATED } },
    ],
  },
});

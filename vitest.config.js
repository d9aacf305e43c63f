import { defineConfig } from 'vitest/config';
import { assemble, WAT } from './assemble.js';

const plugins = [{ name: 'import-wat', load: (path) => (WAT.test(path) ? assemble(path) : null) }];

// Most tests wait on a process, so several run at once. Commands sleep for 40 s, so one that is not stopped times out.
const shared = { testTimeout: 30_000, hookTimeout: 120_000, sequence: { concurrent: true }, maxConcurrency: 4 };
const WHOLE_RUNS = 'test/cli/*.test.js';
const needingOnlyNode = {
  ...shared,
  // A new worker for each file would add a tenth to the time.
  isolate: false,
  include: ['test/**/*.test.js'],
  exclude: ['test/real/**', ...(process.platform === 'win32' ? [WHOLE_RUNS] : [])],
};

export default defineConfig({
  test: {
    maxWorkers: 3,
    projects: [
      { test: { ...needingOnlyNode, name: 'main', env: { RUNS: process.env.RUNS ?? '50' } } },

      // The second suite. This one tries each property more often, and adds the slow repeats.
      { test: { ...needingOnlyNode, name: 'thorough', env: { THOROUGH: '1' } } },
      {
        test: {
          ...shared,
          name: 'portable',
          include: [WHOLE_RUNS],
          env: { THOROUGH: '1', PIPEWATCH_BACKEND: 'portable' },
        },
      },
      // These need Debian packages, and fail without them.
      {
        test: {
          ...shared,
          name: 'real',
          include: ['test/real/*.test.js'],
          testTimeout: 180_000,
          sequence: { concurrent: false },
        },
      },
    ].map((project) => ({ ...project, plugins })),
  },
});

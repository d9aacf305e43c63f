import { test as base, expect } from 'vitest';
import { Sandbox } from './sandbox.js';

/** Gives each test a sandbox, and fails any test that leaves a process running in it. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern
  box: async ({}, use) => {
    const box = new Sandbox();
    await use(box);
    const left = box.processes();
    await box.dispose();
    expect(left, 'processes left running').toEqual([]);
  },
});

/** All of stderr is one status line. */
export const ONLY_MATCHED = /^pipewatch: matched [^\n]*\n$/;

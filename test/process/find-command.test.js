import { afterAll, expect, vi } from 'vitest';
import { requireCommand } from '../../src/process/find-command.ts';
import { test } from '../support/test.js';

// Test files share their modules, and these must be loaded afresh to get the mock.
vi.hoisted(() => vi.resetModules());
afterAll(() => vi.resetModules());

// What Windows answers for the aliases of Store programs.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const statSync = (path, options) => {
    if (/store-alias\.exe$/.test(path)) throw Object.assign(new Error('permission denied'), { code: 'EACCES' });
    return fs.statSync(path, options);
  };
  return { ...fs, statSync };
});

test('a program that can be run is found, though stat fails on it', ({ box }) => {
  const lookup = { folders: [box.dir], extensions: ['.exe'] };
  expect(() => requireCommand('store-alias', lookup)).toThrow('command not found');
  box.write('store-alias.exe', '', 0o755);
  expect(() => requireCommand('store-alias', lookup)).not.toThrow();
});

import { buildSync } from 'esbuild';
import { expect } from 'vitest';
import { isLinux, ROOT } from '../support/sandbox.js';
import { test } from '../support/test.js';

test.runIf(isLinux)(
  'the live line follows the width, and gives way to other output and to the end',
  async ({ box }) => {
    const contents = `
    import { execSync } from 'node:child_process';
    import { OwnStreams } from './src/output/own-streams.ts';
    const streams = new OwnStreams();
    (async () => {
      streams.setLiveLine('width ' + streams.columns);
      streams.say('a warning');
      await streams.flush();
      execSync('stty cols 55 < /dev/tty');
      streams.setLiveLine('width ' + streams.columns);
      await streams.flush();
    })();`;
    buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, platform: 'node', outfile: box.path('live.cjs') });
    const terminal = await (await import('../support/terminal.js')).openShell(box);
    const screen = await terminal.run('stty cols 99; node live.cjs');
    await terminal.hangUp();
    expect(screen).toBe('\rwidth 99\x1b[K\r\x1b[Ka warning\n\rwidth 55\x1b[K\r\x1b[K');
  },
);

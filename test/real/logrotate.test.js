import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { test } from '../support/test.js';

/** Numbers its lines, and reopens its log 50 ms after a HUP, as a busy server would. */
const WRITER = `
  const fs = require('node:fs');
  let [fd, n] = [fs.openSync('app.log', 'a'), 0];
  process.on('SIGHUP', () => setTimeout(() => (fd = fs.openSync('app.log', 'a')), 50));
  fs.writeFileSync('pid', String(process.pid));
  const timer = setInterval(() => {
    fs.writeSync(fd, 'n=' + ++n + '\\n');
    if (fs.existsSync('done')) clearInterval(timer), fs.writeFileSync('written', String(n));
  }, 1);`;
const REOPEN = 'postrotate\nkill -HUP $(cat pid)\nendscript';

describe.for(['app.log', 'app.log*'])('under logrotate, --file %s counts each line once', (file) => {
  test.for([
    ['create', `create\n${REOPEN}`],
    ['compress', `create\ncompress\n${REOPEN}`],
    ['copytruncate', 'copytruncate'],
    ['copytruncate and dateext', 'copytruncate\ndateext\ndateformat -%Y%m%d-%s', 1.1],
    ['copytruncate and compress', 'copytruncate\ncompress\ndelaycompress'],
  ])('%s', async ([mode, directives, seconds = 0.6], { box }) => {
    box.write('writer.cjs', WRITER);
    box.write('conf', `${box.path('app.log')} {\nrotate 9\n${directives.replace('pid', box.path('pid'))}\n}\n`, 0o600);
    const rotate = `for i in 1 2 3 4; do sleep ${seconds}; logrotate -f -s state conf || exit; done; sleep .3; touch done`;
    const options = [
      '--file',
      file,
      '--track',
      '^n=(?<n>\\d+)$',
      '--values',
      'v.csv',
      '--fail-if',
      'n < 0',
      '--strict',
    ];
    expect(await box.run([...options, '-c', `node writer.cjs & ${rotate}; wait`])).toMatchObject({ status: 0 });

    const seen = [...box.read('v.csv').matchAll(/,n,(.*)/g)].map(([, n]) => Number(n));
    const logs = readdirSync(box.dir).filter((name) => name.startsWith('app.log'));
    const textOf = (name) => String((name.endsWith('.gz') ? gunzipSync : String)(readFileSync(box.path(name))));
    const kept = logs.flatMap((name) => textOf(name).match(/\d+/g) ?? []).map(Number);
    const once = new Set(seen);
    expect({ logs: logs.length, twice: seen.length - once.size, missed: kept.filter((n) => !once.has(n)) }).toEqual({
      logs: 5,
      twice: 0,
      missed: [],
    });
    if (mode.startsWith('copytruncate')) expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    // Only copytruncate loses lines by itself: those that come between its copy and its truncation.
    if (!mode.startsWith('copytruncate')) expect(seen.length).toBe(Number(box.read('written')));
  });
});

// Every kind of source keeps one contract: how it ends, how it is paused, and how it catches up.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { PassThrough } from 'node:stream';
import { afterAll, describe, expect, vi } from 'vitest';
import { pendingEvents } from '../../src/clock.ts';
import { DescriptorSource } from '../../src/sources/descriptor-source.ts';
import { FileSource } from '../../src/sources/file-source.ts';
import { Files } from '../../src/sources/files.ts';
import { withFile } from '../../src/sources/open-file.ts';
import { StreamSource } from '../../src/sources/stream-source.ts';
import { until } from '../support/sandbox.js';
import { test } from '../support/test.js';

// Test files share their modules, and these must be loaded afresh to get the mock.
vi.hoisted(() => vi.resetModules());
afterAll(() => vi.resetModules());

// As on NFS, where another machine's writes raise no notification.
vi.mock('node:fs', async (original) => ({ ...(await original()), watch: () => ({ on() {} }) }));

const READ_END = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;
const HAS_FIFOS = process.platform !== 'win32';
const TEXT = Array.from({ length: 1500 }, (_, index) => `${index}\n`).join('');

function followed(holdsOpen) {
  return (path) => {
    fs.writeFileSync(path, '');
    const source = withFile(path, (file) => new FileSource(path, file, { from: 0, subscribes: false }));
    if (holdsOpen) source.hold();
    return {
      source,
      write: (text) => fs.appendFileSync(path, text),
      end: () => fs.truncateSync(path),
      how: 'replaced',
    };
  };
}

/** Each gives a source, and ways to write to it and to end it. */
const KINDS = {
  'a pipe'(path) {
    execFileSync('mkfifo', [path]);
    const source = new DescriptorSource(fs.openSync(path, READ_END));
    const fd = fs.openSync(path, 'w');
    return { source, write: (text) => fs.writeSync(fd, text), end: () => fs.closeSync(fd), how: 'finished' };
  },
  'a stream'() {
    const stream = new PassThrough();
    const write = (text) => setImmediate(() => stream.destroyed || stream.write(text));
    return { source: new StreamSource(stream), write, end: () => stream.end(), how: 'finished' };
  },
  'an old log'(path) {
    const source = new DescriptorSource(fs.openSync(path, 'w+'));
    return { source, write: (text) => fs.appendFileSync(path, text), end() {}, how: 'finished' };
  },
  'a file that is held open': followed(true),
  'a file that is not': followed(false),
};

/** Starts the source. The receiver takes at most `most` bytes at a time. */
function record(source, { most = Infinity, onData } = {}) {
  const seen = { text: '', ends: [] };
  source.start({
    data(bytes) {
      seen.text += bytes.subarray(0, most) + (seen.ends.length > 0 ? ' after its end' : '');
      onData?.(seen, bytes);
      return Math.min(most, bytes.length);
    },
    end: (how) => seen.ends.push(how),
    error: (error) => seen.ends.push(error),
  });
  return seen;
}

describe.for(Object.keys(KINDS).filter((kind) => kind !== 'a pipe' || HAS_FIFOS))('%s', (kind) => {
  const it = test.extend({
    written: async ({ box }, use) => {
      const opened = KINDS[kind](box.path('source'));
      opened.write(TEXT);
      await use(opened);
      opened.source.close();
    },
  });

  it.for([Infinity, 999])('catches up, in order, if %d bytes are taken at a time', async (most, { written }) => {
    const seen = record(written.source, { most });
    await written.source.catchUp();
    expect(seen.text).toBe(TEXT);
  });

  it('says how it ended, once, and after its last byte', async ({ written }) => {
    const { source, end, how } = written;
    const seen = record(source, { most: 999 });
    await source.catchUp();
    end();
    await source.catchUp();
    await source.catchUp();
    expect([seen, source.hasFinished]).toEqual([{ text: TEXT, ends: [how] }, how === 'finished']);
  });

  it('delivers nothing while it is paused, not even to catch up', async ({ written }) => {
    const { source } = written;
    const seen = record(source, { most: 99, onData: ({ text }) => source.setPaused(text.length === 99) });
    const caughtUp = source.catchUp().then(() => seen.text);
    await until(() => seen.text !== '');
    await pendingEvents();
    expect(seen.text).toBe(TEXT.slice(0, 99));
    source.setPaused(false);
    expect(await caughtUp).toBe(TEXT);
  });

  it('delivers nothing once it is closed, which ends a catching up', async ({ written }) => {
    const { source } = written;
    source.setPaused(true);
    const seen = record(source);
    const caughtUp = source.catchUp();
    await pendingEvents();
    source.close();
    await caughtUp;
    expect(seen).toEqual({ text: '', ends: [] });
  });

  it.skipIf(kind === 'an old log')('catches up with a writer that never rests', async ({ written }) => {
    const seen = record(written.source, { onData: (_, bytes) => written.write(bytes.toString()) });
    await written.source.catchUp();
    expect(seen.text.slice(0, TEXT.length)).toBe(TEXT);
  });
});

test.runIf(HAS_FIFOS)('a named pipe ends although its writer left before it was opened', async ({ box }) => {
  const { write, end } = KINDS['a pipe'](box.path('pipe'));
  write('GO\n');
  end();
  const seen = record(new DescriptorSource(fs.openSync(box.path('pipe'), READ_END)));
  await until(() => seen.ends.length > 0);
  expect(seen).toEqual({ text: 'GO\n', ends: ['finished'] });
});

test('a file that has long been quiet is read again once it changes, under any name', async ({ box }) => {
  const { source, write } = followed(false)(box.path('log'));
  const seen = record(source);
  const catchUpLater = () => {
    const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
    const caughtUp = source.catchUp();
    now.mockRestore();
    return caughtUp;
  };
  await catchUpLater();
  write('one\n');
  await catchUpLater();
  await catchUpLater();
  fs.renameSync(box.path('log'), box.path('log.1'));
  box.write('log', '');
  source.path = box.path('log.1');
  await catchUpLater();
  fs.appendFileSync(source.path, 'two\n');
  await catchUpLater();
  expect(seen.text).toBe('one\ntwo\n');
});

test('a file is followed without change notifications', async ({ box, onTestFinished }) => {
  box.write('log', 'old\n');
  const files = new Files([box.path('log')], { from: 'end', ownPaths: [], mayHoldOpen: true });
  let source;
  files.start({ onFile: (followed) => (source = followed) });
  onTestFinished(() => [files, source].map((each) => each.close()));
  const seen = record(source);
  await source.catchUp();
  fs.appendFileSync(box.path('log'), 'new\n');
  await until(() => seen.text !== '');
  expect(seen.text).toBe('new\n');
});

test.runIf(HAS_FIFOS)(
  'catching up with a pipe does not chase a writer that is always a line ahead',
  async ({ box }) => {
    const { source, write, end } = KINDS['a pipe'](box.path('pipe'));
    const seen = record(source, { onData: () => write('later\n') });
    write('earlier\n');
    await source.catchUp();
    source.close();
    end();
    expect(seen.text).toBe('earlier\n');
  },
);

test.runIf(HAS_FIFOS)('a pipe is emptied at once, even while earlier bytes wait to be taken', async ({ box }) => {
  const { source, end } = KINDS['a pipe'](box.path('pipe'));
  const seen = record(source, { most: 999 });
  const fd = fs.openSync(box.path('pipe'), fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
  // Together these are twice what a pipe holds, so a write would fail if it were not emptied in between.
  const catchingUp = Array.from({ length: 20 }, () => fs.writeSync(fd, TEXT) && source.catchUp());
  fs.closeSync(fd);
  await Promise.all(catchingUp);
  source.close();
  end();
  expect(seen.text).toBe(TEXT.repeat(20));
});

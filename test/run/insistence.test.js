import { expect, test } from 'vitest';
import { isInsisting } from '../../src/run/asking/insistence.ts';

// Each interrupt is its signal and its time in milliseconds. Ctrl-C is an INT to pipewatch's whole group.
test.for([
  ['', false],
  ['TERM 0', false],
  ['TERM 0, TERM 20', false],
  ['TERM 0, HUP 500, TERM 900', false],
  ['INT 0, Ctrl-C 1', false],
  ['Ctrl-C 0, INT 5', false],
  ['TERM 0, Ctrl-C 500', false],
  ['Ctrl-C 0, Ctrl-C 20', true],
  ['INT 0, INT 20', true],
  ['TERM 0, TERM 1100', true],
  ['TERM 0, TERM 900, HUP 1100', true],
])('%s: %s', async ([text, expected]) => {
  const interrupts = [...text.matchAll(/(\S+) (\d+)/g)].map(([, name, time]) => ({
    signal: name === 'Ctrl-C' ? 'SIGINT' : `SIG${name}`,
    reachedOwnGroup: Promise.resolve(name === 'Ctrl-C'),
    time: Number(time),
  }));
  expect(await isInsisting({ soFar: () => interrupts, timeOf: ({ time }) => time })).toBe(expected);
});

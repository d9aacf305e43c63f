import { utimesSync } from 'node:fs';
import { expect } from 'vitest';
import { inNaturalOrder } from '../../src/sources/natural-order.ts';
import { test } from '../support/scripted.js';
import { sh, sleep } from '../support/steps.js';

const NUMBERED = ['--track', '^n=(?<n>\\d+)$', '--values', 'v.csv'];
const numbersIn = (box) => [...box.read('v.csv').matchAll(/,n,(.*)/g)].map(([, n]) => Number(n));
/** It takes many reads, with a number before the first and after the last. */
const large = (first) => `n=${first}\n${'filler\n'.repeat(20_000)}n=${first + 1}\n`;

test.for([
  [['part.log', 'part1.log', 'part2.log', 'part10.log', 'parta.log']],
  [['r0', 'r00', 'r01', 'r1', 'r002', 'r10']],
  [['run2/out9', 'run2/out10', 'run10/out1']],
  [['t9007199254740992', 't9007199254740993', 't10000000000000000000000']],
])('%j is the natural order', ([paths]) => {
  expect(inNaturalOrder(paths.toReversed())).toEqual(paths);
});

test.for([
  [['part*.log'], ['part1.log', 'part2.log', 'part10.log']],
  [
    ['part*.log', 'last'],
    ['part2.log', 'part10.log', 'last'],
  ],
  [
    ['z', 'y', 'x'],
    ['z', 'y', 'x'],
  ],
])('%j reads %j one after another, and then follows them all', async ([files, names], { box }) => {
  for (const [index, name] of names.entries()) box.write(name, large(2 * index + 1));
  const command = names.map((name, index) => [sleep(1000), sh(`echo n=${7 + index} >> ${name}`)]);
  await box.run([...NUMBERED, '--from', 'start', ...files.flatMap((file) => ['--file', file])], command);
  expect(numbersIn(box)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test.for([
  ['numbers that fall', { 'app.log.10': 1, 'app.log.2': 2, 'app.log.1': 3, 'app.log': 4 }],
  ['numbers that rise', { 'app.log.1': 1, 'app.log.2': 2, 'app.log': 3 }],
  ['numbers before the extension', { 'app.2.log': 1, 'app.1.log': 2, 'app.log': 3 }],
  ['numbers, with equal times', { 'app.log.2': 1, 'app.log.1': 1, 'app.log': 1 }],
  ['dates, with equal times', { 'app.log-20260130': 1, 'app.log-20260131': 1, 'app.log': 1 }],
  ['other logs on both sides', { a: 9, 'app.log.1': 1, 'app.log': 2, b: 1 }],
  ['no set: the log is the oldest', { 'app.log': 1, 'app.log.1': 2, 'app.log.2': 3 }],
  ['no set: the times are in no order', { 'app.log': 4, 'app.log.1': 2, 'app.log.2': 1, 'app.log.3': 3 }],
  ['no set: ranks', { 'app.log': 3, 'app.log.0': 2, 'app.log.1': 1 }],
  ['no set: another log', { 'app.log': 2, 'app.log.errors': 1 }],
])('a rotated set is read from its oldest part, and other files in natural order (%s)', async ([, times], { box }) => {
  const expected = Object.entries(times).map(([name, time], index) => {
    box.write(name, `n=${index}\n`);
    utimesSync(box.path(name), time, time);
    return index;
  });
  await box.run([...NUMBERED, '--from', 'start', '--file', '[ab]*'], []);
  expect(numbersIn(box)).toEqual(expected);
});

test('a log that is renamed several times between two looks is read in order', async ({ box }) => {
  const rotate = (n) => `echo n=${n} >> app.log; [ -e app.log.1 ] && mv app.log.1 app.log.2; mv app.log app.log.1`;
  const command = [sh('echo n=1 > app.log'), sleep(300), sh(`${rotate(2)}; ${rotate(3)}; echo n=4 > app.log`)];
  await box.run([...NUMBERED, '--file', 'app.log*'], command);
  expect(numbersIn(box)).toEqual([1, 2, 3, 4]);
});

test('files that appear together are read one after another', async ({ box }) => {
  const write = () => [2, 10].map((part, index) => box.write(`part${part}.log`, large(2 * index + 1)));
  await box.run([...NUMBERED, '--file', 'part*.log'], [write]);
  expect(numbersIn(box)).toEqual([1, 2, 3, 4]);
});

test('a renamed log is read to its end before the one that takes its place', async ({ box }) => {
  box.write('app.log', '');
  const command = [() => box.write('app.log', large(1)), sh('mv app.log app.log.1; echo n=3 > app.log')];
  await box.run([...NUMBERED, '--file', 'app.log'], [sleep(300), command]);
  expect(numbersIn(box)).toEqual([1, 2, 3]);
});

test.for([
  ['a rotated set', ['app.log.2', 'app.log.1', 'app.log'], 'app.log', []],
  ['ranks', ['app.log.1', 'app.log.0', 'app.log'], 'app.log', ['mixed-samples']],
  ['files like a rotated set, of which an older one grows', ['app.log.1', 'app.log'], 'app.log.1', ['mixed-samples']],
])('samples from %s get the right warnings', async ([, names, growing, codes], { box }) => {
  for (const [index, name] of names.entries()) box.write(name, `n=${index}\n`);
  const options = ['--from', 'start', '--file', 'app.log*', '--fail-if', 'n < 0'];
  const { notices } = await box.run(options, [sleep(300), sh(`echo n=9 >> ${growing}`)]);
  expect(notices.map(({ code }) => code)).toEqual(codes);
});

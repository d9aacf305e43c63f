import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { MESSAGES, Notices } from '../../src/messages/catalogue.ts';
import { ROOT } from '../support/sandbox.js';
import { test } from '../support/test.js';

test('the manual has each code, with its level, its cause and its cure', () => {
  const rows = readFileSync(`${ROOT}docs/messages.md`, 'utf8').matchAll(/^\| (\*\*)?`([a-z-]+)`\1 \| .+ \| .+ \|$/gm);
  expect([...rows].map(([, bold, code]) => [code, bold ? 'warning' : 'hint']).sort()).toEqual(
    Object.entries(MESSAGES)
      .map(([code, { level }]) => [code, level])
      .sort(),
  );
});

test('a message is said once for each thing that it is about', () => {
  const levels = [];
  const notices = new Notices((level) => levels.push(level));
  for (const path of ['a', 'b', 'a']) notices.raise({ code: 'no-reader', path });
  for (const printed of ['nan', 'NaN']) notices.raise({ code: 'nan-sample', name: 'x', printed });
  expect(notices.said.map(({ notice }) => notice.path ?? notice.printed)).toEqual(['a', 'b', 'nan']);
  expect(levels).toEqual(['hint', 'hint', 'warning']);
});

test('the report has the first 100, hints included, also under -q', async ({ box }) => {
  const files = Array.from({ length: 120 }, (_, index) => ['--file', `${index}.log`]).flat();
  const args = ['-q', '--report', 'r.json', '-u', 'GO', '--plot', 'p.png', ...files];
  const { stderr } = await box.run([...args, '--', process.execPath, '-e', '']);
  const { warnings } = box.json('r.json');
  expect(warnings.map(({ code }) => code)).toEqual(['plot-not-svg', ...Array(99).fill('no-file')]);
  expect(stderr).not.toContain(warnings[0].text);
});

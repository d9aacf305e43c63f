import { describe, expect, test } from 'vitest';
import { compile, firstMatch, linesMatching } from '../../support/scan.js';

describe.for(['usual', 'linear'])('on the %s engine', (engine) => {
  function groups(text, line, options) {
    const pattern = compile(text, options);
    if (engine === 'linear') expect(pattern.switchToLinearEngine()).toBe(true);
    const found = firstMatch(pattern, line);
    return found && pattern.groupsIn(found.captures);
  }

  test.for([
    ['r=(?<r>[\\d.]+)', 'r=1.5e+09', '1.5e+09'],
    ['r=(?<r>[\\d.]+)', 'r=1.5D-09 s', '1.5D-09'],
    ['r=(?<r>[\\d.]+)', 'r=.5q9', '.5q9'],
    ['r=(?<r>[\\d.]+)', 'r=1e9', '1e9'],
    ['r=(x|(?<r>[\\d.]+))', 'r=1e9', '1e9'],
    ['r=(?:(?<r>[\\d.]+)e?)', 'r=1.5e+09', '1.5'],
    ['r=(?<r>[\\d.]+)', 'r=3.78-101', '3.78-101'],
    ['r=(?<r>[\\d.e-]+)', 'r=1.5e+09', '1.5e+09'],
    ['r=(?<r>[\\d.]+).*done', 'r=1.5e+09 1.5 done', '1.5e+09'],
    ['r=(?<r>\\d+\\.\\d+)\\s*', 'r=1.5E+09', '1.5E+09'],
    ['r=(?<r>\\d+)', 'r=0.53', '0.53'],
    ['r=(?<r>[\\d.]+)', 'r=0,53', '0,53'],
    ['r = (?<r>-?[\\d.]+)', 'r = -1,5E+09, next', '-1,5E+09'],
    ['errors: (?<r>\\d+)', 'errors: 1,200', '1,200'],
    ['(?<r>\\d+)%', 'at 45.7%', '45.7'],
    ['r\\D+(?<r>[\\d.]+)', 'r = -1.5', '-1.5'],
    ['r.*(?<r>[\\d.]+)', 'r = -12.5e+09', '-12.5e+09'],
    ['(?<r>[\\d.]+) Ry', 'dE 2.5e-7 Ry', '2.5e-7'],
  ])('%s on %j takes the whole number', ([pattern, line, r]) => {
    expect(groups(pattern, line, { role: 'track' })).toEqual({ r });
  });

  test.for([
    ['(?<r>[\\d.]+)e', '1.5e+09', '1.5'],
    ['(?<r>[\\d.]+)(?:[eE]\\S+)?', '1.5e+09', '1.5'],
    ['e(?<r>[-+]\\d+)', '1.5e+09', '+09'],
    ['r=-?(?<r>[\\d.]+)', 'r=-1.5', '1.5'],
    ['(?<r>\\d+)\\.', '3.11', '3'],
    ['(?<r>\\d+)', 'Python 3.11.2', '3'],
    ['(?<r>\\d+)', 'rank-7', '7'],
    ['(?<r>\\d+)', 'rank.0007', '0007'],
    ['(?<r>\\d+)', 'wait...5', '5'],
    ['(?<r>\\d+)', 'step 12.', '12'],
    ['(?<r>\\d+)', 'up 3d12h', '3'],
    ['(?<r>\\d+)', '2024-101', '2024'],
    ['(?<r>\\d{4})', '20240131', '2024'],
    ['(?<r>[\\d.]+)', '12.345-101.234', '12.345'],
    ['(?<r>[\\d.]+)', '1.5eV', '1.5'],
    ['^(?<r>\\d+)', '5,300', '5'],
    ['at (?<r>\\d+)', 'at 0,5,7', '0'],
    ['at (?<r>\\d+)', 'at 3,4', '3'],
    ['at (?<r>\\d+),', 'at 1,200', '1'],
    ['(?<r>e)', '1e5', 'e'],
  ])('%s on %j keeps what it caught', ([pattern, line, r]) => {
    expect(groups(pattern, line, { role: 'track' })).toEqual({ r });
  });

  test('no part of a number passes a test that the whole fails', () => {
    expect(groups('r=(?<r>[\\d.]+)', 'r=1.5e+09', { when: ['r < 2'] })).toBeUndefined();
    expect(groups('(?<r>[\\d.]+)', 'r=1.5e+00', { when: ['r < 1'] })).toBeUndefined();
  });

  test('a group that is not read as a number is left alone', () => {
    expect(groups('(?<a>\\d+).* (?<b>\\d+)', '1.5 2.5', { when: ['b > 0'] })).toEqual({ a: '1', b: '2.5' });
  });
});

test('the edge of a window does not cut off an exponent', () => {
  const text = `${' '.repeat(1024 * 1024 - 7)}r=1.5e+09 ${' '.repeat(1000)}\n`;
  expect(linesMatching('r=(?<r>[\\d.]+)', text, { when: ['r < 2'] })).toEqual([]);
});

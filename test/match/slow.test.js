import { expect, test } from 'vitest';
import { UTF8_OR_WINDOWS_1252, UTF16BE } from '../../src/match/lines/encoding.ts';
import { Scanner } from '../../src/match/scanner.ts';
import { cpuTimeMs } from '../../src/match/time-limit.ts';
import { compile, hitsAmong, scan } from '../support/scan.js';

/** A pattern that takes this much processor time on each line that it matches. */
function costly(text, costMs) {
  const pattern = compile(text);
  const matchesOn = pattern.matchesOn.bind(pattern);
  pattern.mostStepsOn = () => Infinity;
  pattern.matchesOn = (line) => {
    const matches = matchesOn(line);
    for (const before = cpuTimeMs(); matches.length > 0 && cpuTimeMs() - before < costMs; );
    return matches;
  };
  return pattern;
}

test('no pattern is blamed for the time that all take together on a line', () => {
  const patterns = Array.from({ length: 40 }, () => costly('(?=GO)', 20));
  expect(scan(patterns, Buffer.from('GO\n'))).toMatchObject([{ kind: 'until' }]);
});

test('the slow one among many is blamed, and does not hide an earlier match', () => {
  const scanner = new Scanner([compile('^(?!b)b'), compile('^(a+)+(?=b)'), compile('^(?!c)c')]);
  const findings = scanner.push(Buffer.from(`x\nab\n${'a'.repeat(60)}\nab\n`));
  expect(hitsAmong(findings)).toMatchObject([{ kind: 'until', line: 'ab', end: 5 }]);
  expect(scanner.tooSlow).toMatchObject({ pattern: { text: '^(a+)+(?=b)' }, line: 'a'.repeat(60) });
});

test.for([UTF8_OR_WINDOWS_1252, UTF16BE])(
  'a slow chunk is taken in turns, and each line counts once: %#',
  (encoding) => {
    const lines = Array.from({ length: 30 }, (_, index) => `GO ${index}`);
    const bytes = encoding.toBytes(lines.map((line, index) => line + ['\n', '\r', '\r\n'][index % 3]).join(''));
    const patterns = [costly('(?=GO)', 10)];
    expect(new Scanner(patterns, { encoding }).pushSome(bytes).taken).toBeLessThan(bytes.length);
    expect(scan(patterns, bytes, { encoding }).map(({ line }) => line)).toEqual(lines);
  },
);

test.for([
  '(a+)+b',
  '(a|a)*b',
  '(?:a*){9}b',
  '(a*)\\1*b',
  '.*a.*a.*a.*b',
  'a{0,60}'.repeat(6).concat('b'),
  '(?<=b.*.*.*.*)',
  '^\\d+ *\\d+,?\\d+x*\\d+b',
])('%s is not trusted to end soon', (pattern) => {
  expect(compile(pattern).mostStepsOn(100)).toBeGreaterThan(1e9);
});

test.for(['^ +\\d+ +(\\S+)', 'residual = ([^,]+)', 'for (\\w+), accuracy +< +[0-9]{3,}\\.'])(
  '%s takes linear time',
  (text) => {
    const pattern = compile(text);
    expect(pattern.mostStepsOn(1e6) / pattern.mostStepsOn(1e3)).toBeLessThan(1001);
  },
);

test.for([' +x', 'a\\w+!', '.*x', '^.*a+b', '\\s+$'])('%s may take quadratic time', (text) => {
  expect(compile(text).mostStepsOn(1e5)).toBeGreaterThan(1e10);
});

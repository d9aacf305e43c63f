import { Pattern } from '../../src/match/patterns/pattern.ts';
import { Scanner } from '../../src/match/scanner.ts';
import { Notices } from '../../src/messages/catalogue.ts';
import { LARGEST_READ_BYTES } from '../../src/sources/read-buffer.ts';
import { parseNumberTest } from '../../src/values/number-test.ts';
import { GroupTests } from '../../src/watch/group-tests.ts';

/** The `--when` tests that each pattern was compiled with. */
const testsOf = new WeakMap();

export function compile(text, { role = 'until', ignoreCase = false, when = [] } = {}) {
  const numberTests = when.map(parseNumberTest);
  const testedGroups = numberTests.map(({ group }) => group);
  const pattern = new Pattern(text, role, { ignoreCase, fixedStrings: false, testedGroups });
  testsOf.set(pattern, new GroupTests({ patterns: [pattern], numberTests }, new Notices(() => {})));
  return pattern;
}

export const passes = (match, line) => testsOf.get(match.pattern).pass(match, line);

export function firstMatch(pattern, text, extent = 'finished') {
  const line = { text, from: 0, extent };
  return pattern.matchesOn(line).find((match) => passes(match, line));
}

export function matches(pattern, text, options) {
  return firstMatch(compile(pattern, options), text, options?.extent) !== undefined;
}

/** What each finding would do to a run. A line counts once for each kind. */
export function hitsAmong(findings) {
  return [...findings].flatMap((finding) => {
    const kind = ['fail-on', 'until'].find((role) => finding.matches.some(({ pattern }) => pattern.role === role));
    if (!kind || finding.counted?.has(kind)) return [];
    finding.counted?.add(kind);
    return [{ kind, line: finding.text, end: finding.end, endsInCr: finding.endsInCr }];
  });
}

/** Feeds the bytes in chunks of these sizes, over and over. Gives each hit's end as an offset in all the bytes. */
export function scan(patterns, bytes, { sizes = [LARGEST_READ_BYTES], encoding, slices } = {}) {
  const scanner = new Scanner(patterns, { encoding, slices, passes });
  const hits = [];
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = Buffer.from(bytes.subarray(at, at + sizes[turn % sizes.length]));
    const { findings, taken } = scanner.pushSome(chunk);
    for (const hit of hitsAmong(findings)) {
      hits.push({ ...hit, end: at + hit.end, possibleLf: scanner.possibleLfAfter(hit) });
    }
    at += taken;
    // A source reuses its buffer.
    chunk.fill(0x3f);
  }
  hits.push(...hitsAmong(scanner.end()).map((hit) => ({ ...hit, end: bytes.length })));
  return scanner.tooSlow ? [...hits, { kind: 'too-slow' }] : hits;
}

export function linesMatching(pattern, bytes, options) {
  return scan([compile(pattern, options)], Buffer.from(bytes), options).map(({ line }) => line);
}

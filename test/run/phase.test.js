import { expect, test } from 'vitest';
import { afterReason, handlingIn } from '../../src/run/phase.ts';

const [DECIDER, OTHER, OLD_LOG] = [{ kind: 'pipe' }, { kind: 'pipe' }, { kind: 'recording' }];
const SOURCES = { decider: DECIDER, other: OTHER, 'old log': OLD_LOG, 'logged old log': { ...OLD_LOG, log: {} } };
const PLANS = {
  '': {},
  '--delay': { delayMs: 1 },
  '--then': { thenScript: 'x' },
  '--keep-output': { keepOutput: true },
  '--fail-on': { patterns: [{ role: 'fail-on' }] },
};

const reasonOf = (kind, from) => (kind === 'matched' || kind === 'failed' ? { kind, match: {}, from } : { kind });

test.for([
  ['deciding', 'matched', 'failed', 'deciding failed'],
  ['deciding', 'matched', 'interrupted', 'deciding interrupted'],
  ['deciding', 'matched', 'timeout', 'deciding matched'],
  ['deciding', 'matched', 'exited', 'deciding matched'],
  ['deciding', 'failed', 'interrupted', 'deciding failed'],
  ['scripting', 'matched', 'failed', 'deciding failed'],
  ['scripting', 'matched', 'idle-timeout', 'deciding idle-timeout'],
  ['scripting', 'matched', 'exited', 'scripting matched'],
  ['checking', 'matched', 'interrupted', 'deciding interrupted'],
  ['asking', 'matched', 'failed', 'asking matched'],
  ['signalling', 'matched', 'interrupted', 'signalling matched'],
  ['draining', 'timeout', 'error', 'draining timeout'],
  ['watching', undefined, 'timeout', 'deciding timeout'],
])('%s, %s, and then %s: %s', ([name, kind, later, expected]) => {
  const next = afterReason({ name, reason: reasonOf(kind) }, reasonOf(later));
  expect(`${next.name} ${next.reason.kind}`).toBe(expected);
});

test.for([
  ['watching', undefined, '', 'other', 'all shown quoted wanted'],
  ['deciding', 'matched', '', 'decider', 'none held quoted wanted'],
  ['deciding', 'matched', '', 'other', 'failures shown quoted wanted'],
  ['deciding', 'matched', '--then', 'decider', 'failures held quoted wanted'],
  ['deciding', 'matched', '--delay', 'decider', 'failures shown quoted wanted'],
  ['deciding', 'failed', '', 'decider', 'none shown quoted wanted'],
  ['scripting', 'matched', '--then', 'other', 'failures hidden quoted wanted'],
  ['signalling', 'matched', '--delay', 'other', 'none hidden wanted'],
  ['signalling', 'matched', '--keep-output', 'decider', 'none shown wanted'],
  ['deciding', 'matched', '--fail-on', 'decider', 'late held quoted wanted'],
  ['checking', 'matched', '--fail-on', 'old log', 'late hidden quoted wanted'],
  ['asking', 'matched', '--fail-on', 'other', 'late hidden quoted wanted'],
  ['signalling', 'matched', '--fail-on', 'other', 'none hidden wanted'],
  ['asking', 'timeout', '', 'other', 'none shown quoted wanted'],
  ['signalling', 'output-closed', '--keep-output', 'other', 'none hidden quoted wanted'],
  ['deciding', 'matched', '', 'old log', 'none hidden quoted'],
  ['deciding', 'failed', '', 'old log', 'none hidden quoted'],
  ['deciding', 'failed', '--delay', 'old log', 'none shown quoted wanted'],
  ['deciding', 'matched', '--then', 'old log', 'failures hidden quoted wanted'],
  ['draining', 'matched', '--keep-output', 'old log', 'none shown wanted'],
  ['draining', 'matched', '', 'logged old log', 'none hidden wanted'],
])('%s, %s, with %j, the %s: %s', ([name, kind, option, which, expected]) => {
  const source = SOURCES[which];
  const phase = { name, reason: reasonOf(kind, source === OTHER ? DECIDER : source) };
  const { judged, output, isQuoted, isWanted } = handlingIn(
    phase,
    { delayMs: 0, patterns: [], conditions: [], ...PLANS[option] },
    source,
  );
  expect([judged, output, isQuoted && 'quoted', isWanted && 'wanted'].filter(Boolean).join(' ')).toBe(expected);
});

/** Why an awaited pattern has not matched. */
import { attempt } from '../../failure.ts';
import { UTF8_OR_WINDOWS_1252 } from '../../match/lines/encoding.ts';
import { visibleLines } from '../../match/lines/visible-lines.ts';
import { Pattern } from '../../match/patterns/pattern.ts';
import { Scanner } from '../../match/scanner.ts';
import { type Notice, Notices } from '../../messages/catalogue.ts';
import type { Plan } from '../../plan.ts';
import { Condition } from '../../values/conditions/condition.ts';
import { surveyOf } from '../../values/list/survey.ts';
import type { Feed } from '../feed.ts';
import { GroupTests } from '../group-tests.ts';

/** How much of the files' old text is searched, over all files. */
const OLD_TEXT_BYTES = 16 * 1024 * 1024;
const CHUNK_BYTES = 256 * 1024;

export interface Seen {
  plan: Plan;
  feeds: Feed[];
  /** Some of the output. */
  lines: string[];
}

export function whyUnmatched(pattern: Pattern, seen: Seen): Notice | undefined {
  return (
    wasThereBefore(pattern, seen) ??
    cameTooEarly(pattern, seen) ??
    differsInCase(pattern, seen) ??
    isCondition(pattern, seen)
  );
}

function wasThereBefore(pattern: Pattern, { plan, feeds }: Seen): Notice | undefined {
  const bytes = Math.floor(OLD_TEXT_BYTES / feeds.length / 4) * 2;
  for (const { parts, encoding = plan.encoding } of feeds) {
    const skipped = parts.source.skipped();
    const texts = skipped ? [skipped.head(bytes), ...(skipped.size > bytes ? [skipped.tail(bytes)] : [])] : [];
    const lines = texts.flatMap((text) => visibleLines(text, encoding));
    const line = firstMatch(pattern, lines, plan);
    if (line) return { code: 'line-before-launch', pattern: pattern.text, source: parts.name, line };
  }
  return undefined;
}

function cameTooEarly(pattern: Pattern, { plan, lines }: Seen): Notice | undefined {
  const line = plan.patterns.some(({ role }) => role === 'after') ? firstMatch(pattern, lines, plan) : undefined;
  return line ? { code: 'line-too-early', pattern: pattern.text, line } : undefined;
}

function differsInCase(pattern: Pattern, { plan, lines }: Seen): Notice | undefined {
  if (pattern.ignoreCase || pattern.isTested) return undefined;
  const line = firstMatch(new Pattern(pattern.text, pattern.role, { ...pattern, ignoreCase: true }), lines, plan);
  return line ? { code: 'wrong-case', pattern: pattern.text, line, isFromProfile: pattern.isFromProfile } : undefined;
}

function isCondition({ text, role }: Pattern, { lines }: Seen): Notice | undefined {
  const names = role === 'until' ? attempt(() => new Condition(text, 'stop-if').names) : undefined;
  const survey = names && surveyOf(lines);
  if (!names?.some((name) => survey?.has(name))) return undefined;
  return { code: 'condition-as-pattern', pattern: text };
}

/** Through a scanner, which keeps a slow pattern in check and obeys `--ignore`. */
function firstMatch(pattern: Pattern, lines: string[], plan: Plan): string | undefined {
  if (lines.length === 0) return undefined;
  const ignoring = plan.patterns.filter(({ role }) => role === 'ignore');
  const passes = new GroupTests(plan, new Notices(() => {})).pass;
  const scanner = new Scanner([pattern, ...ignoring], { encoding: UTF8_OR_WINDOWS_1252, passes });
  const bytes = Buffer.from(`${lines.join('\n')}\n`);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const [finding] = scanner.push(bytes.subarray(at, at + CHUNK_BYTES));
    if (finding) return finding.text.trim();
  }
  return undefined;
}

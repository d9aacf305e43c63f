import { CommandLine } from '../../src/cli/command-line.ts';
import { readRules } from '../../src/cli/read-rules.ts';
import { Notices } from '../../src/messages/catalogue.ts';
import { ConditionTester } from '../../src/watch/condition-tester.ts';
import { LineReader } from '../../src/watch/line-reader.ts';
import { LogReaders } from '../../src/watch/log-readers.ts';
import { RuleEngine } from '../../src/watch/rule-engine.ts';

export const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) };

/** Lines are written with ` / ` between them. */
export const linesOf = (text) => `${text.replaceAll(' / ', '\n')}\n`;

/** Judges text as the command would, with no process. `line` is the number of the line that decided. */
export function judge(args, text, sizes = [256 * 1024], isCutOff = false) {
  const samples = [];
  const notices = new Notices(() => {});
  const plan = readRules(new CommandLine(args), notices);
  const tester = new ConditionTester(plan, { elapsed: () => 0, active: () => 0 }, notices, ({ name, value }) =>
    samples.push([name, value]),
  );
  const rules = new RuleEngine(plan, tester, notices, () => true);
  const readers = new LogReaders(tester);
  const reader = new LineReader({ source: { name: 'stdout' }, plan, rules, readers, notices, isJudged: () => false });
  const bytes = Buffer.from(text);
  const result = (decision, end) => {
    const line =
      decision &&
      bytes
        .toString('latin1', 0, end)
        .replace(/[\r\n]+$/, '')
        .split(/\r\n?|\n/).length;
    const [said, texts] = [notices.said.map(({ notice }) => notice), notices.said.map(({ text }) => text)];
    return {
      kind: decision?.reason.kind,
      match: decision?.reason.match,
      line,
      samples,
      said,
      texts,
      values: tester.values,
      evaluators: tester.evaluators,
    };
  };
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const { decisions, taken } = reader.push(bytes.subarray(at, at + sizes[turn % sizes.length]));
    const [decision] = decisions;
    if (decision) return result(decision, at + decision.end);
    at += taken;
  }
  return result([...reader.end(isCutOff)][0], bytes.length);
}

/** The samples that one name gets. */
export function samplesOf(name, text, options = []) {
  return judge([...options, '--fail-if', `${name} + never > 0`], linesOf(text)).samples.map(([, value]) => value);
}

/** The notices that reading one name gives. */
export function saidOf(name, text) {
  return judge(['--fail-if', `${name} + never > 0`], linesOf(text)).said;
}

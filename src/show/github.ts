import { appendFileSync, statSync } from 'node:fs';
import { causeOf } from '../failure.ts';
import type { Notices } from '../messages/catalogue.ts';
import { cutBetweenSecrets, printable } from '../text.ts';
import { mermaidChart } from './github-chart.ts';
import type { ShownEnding, ShownRun } from './shown-run.ts';
import { summaryLines, UNICODE } from './summary.ts';

/** GitHub drops the whole summary of a step that is larger. */
const MAX_SUMMARY_BYTES = 1024 * 1024;

type EndedRun = ShownRun & { ending: ShownEnding };

/** Sets the step's outputs and adds to the job summary. Trouble with either is no failure of the run. */
export function tellGitHub(run: EndedRun, notices: Notices): void {
  const append = (variable: string, text: string, maxBytes = Infinity): void => {
    const path = process.env[variable];
    if (!path) return;
    try {
      const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      if (size + Buffer.byteLength(text) > maxBytes) throw new Error("it would pass GitHub's limit of 1 MiB");
      appendFileSync(path, text);
    } catch (error) {
      notices.raise({ code: 'github-not-written', variable, path, cause: causeOf(error) });
    }
  };
  append('GITHUB_OUTPUT', stepOutputs(run.ending));
  if (!run.ending.succeeded || run.series.length > 0) append('GITHUB_STEP_SUMMARY', jobSummary(run), MAX_SUMMARY_BYTES);
}

/** The runner splits a line at its first `=`, so a value with no line end in it cannot set anything else. */
export function stepOutputs({ outcome, line, groups }: ShownEnding): string {
  const named = Object.entries(groups).map(([name, text]) => [`group-${name.replace(/\W/g, '_')}`, text]);
  const lines = [['outcome', outcome], ['line', line], ...named].map(
    ([name, text]) => `pipewatch-${name}=${cutBetweenSecrets(text ?? '').replace(/[\r\n\0]/g, ' ')}\n`,
  );
  return lines.join('');
}

/** The command's text goes into code blocks as it is: entities would hide a secret from the runner's masking. */
export function jobSummary({ title, series, limits, ending }: EndedRun): string {
  const { outcome, succeeded, statusLine, line } = ending;
  const told = [`$ ${title}`, line, statusLine && `pipewatch: ${statusLine}`];
  const chart = series.reduce<string | undefined>((found, each) => found ?? mermaidChart(each, limits), undefined);
  const blocks = [
    `### ${outcome === 'interrupted' ? '⏹️' : succeeded ? '✅' : '❌'} pipewatch: ${outcome}`,
    codeBlock(told.flatMap((text) => (text ? printable(cutBetweenSecrets(text)) : []))),
    series.length > 0 && codeBlock(summaryLines(series, 100, UNICODE)),
    chart,
  ];
  return `\n${blocks.filter(Boolean).join('\n\n')}\n`;
}

function codeBlock(lines: string[]): string {
  const text = lines.join('\n');
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}text\n${text}\n${fence}`;
}

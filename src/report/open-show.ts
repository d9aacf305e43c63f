import { isatty } from 'node:tty';
import type { Printer } from '../messages/printer.ts';
import { OutputFile, type OutputSetup } from '../output/output-file.ts';
import { type Plan, readsValues } from '../plan.ts';
import type { Show } from '../show/index.ts';
import { quoteForShell } from '../text.ts';

/** Loads the code that shows a run, unless there is nothing to show. Throws a Failure for a path that cannot be written. */
export async function openShowIfNeeded(plan: Plan, printer: Printer, setup: OutputSetup): Promise<Show | undefined> {
  const { target, valuesPath, plotPath } = plan;
  const live = isatty(2) && !(plan.echo && (target.kind === 'command' || target.kind === 'stdin'));
  if (!readsValues(plan) && !live && process.env.GITHUB_ACTIONS !== 'true') return undefined;
  const { Show } = await import('../show/index.ts');
  const { quiet, hasColour: colour } = printer;
  const limits = plan.conditions.flatMap((condition) => condition.limits);
  const plotFile = await OutputFile.open(plotPath, 'plot', setup);
  const valuesFile = await OutputFile.open(valuesPath, 'values', setup);
  return new Show({ ...setup, valuesFile, plotFile, limits, title: titleOf(plan), quiet, live, colour });
}

function titleOf({ target, files }: Plan): string {
  if (target.kind === 'command') return target.script ?? target.program.argv.map(quoteForShell).join(' ');
  return files.join(', ') || (target.kind === 'pid' ? `pid ${target.pid}` : 'stdin');
}

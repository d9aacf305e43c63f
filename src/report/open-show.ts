import { isatty } from 'node:tty';
import type { Printer } from '../messages/printer.ts';
import { OutputFile, type OutputSetup } from '../output/output-file.ts';
import { readsEveryName, readsValues } from '../plan.ts';
import type { Show } from '../show/index.ts';
import { isOnGitHub } from '../text.ts';

/** Loads the code that shows a run, unless there is nothing to show. Throws a Failure for a path that cannot be written. */
export async function openShowIfNeeded(setup: OutputSetup, printer: Printer): Promise<Show | undefined> {
  const { plan } = setup;
  const live = isatty(2) && !(plan.echo && (plan.target.kind === 'command' || plan.target.kind === 'stdin'));
  if (!readsValues(plan) && !readsEveryName(plan) && !live && !isOnGitHub()) return undefined;
  const { Show } = await import('../show/index.ts');
  const [plotFile, valuesFile] = [await OutputFile.open('plot', setup), await OutputFile.open('values', setup)];
  const listing = readsEveryName(plan) ? new (await import('../show/list.ts')).Listing(plan, setup.notices) : undefined;
  return new Show({ ...setup, listing, printer, valuesFile, plotFile, live });
}

import { version } from '../package.json';
import { CommandLine } from './cli/command-line.ts';
import { helpText, shortHelpText } from './cli/help.ts';
import { withProfiles } from './cli/profiles/index.ts';
import { readPlan, readStopOrder } from './cli/read-plan.ts';
import { Failure } from './failure.ts';
import { Printer } from './messages/printer.ts';
import { replaceNodeStreams } from './output/node-streams.ts';
import { OwnStreams } from './output/own-streams.ts';
import type { Plan } from './plan.ts';
import { choosePlatform } from './process/choose-platform.ts';
import type { Platform } from './process/platform.ts';
import { statusOfSignal } from './process/signal-names.ts';
import { Reasons } from './reasons.ts';
import { concludeStop, runAndConclude } from './report/conclude.ts';
import { OWN_FAILURE } from './report/exit-status.ts';
import { withNothingLeftIfFailed } from './run/ending.ts';
import { refuseSecondServer, stopLeftTrees } from './run/stop-left.ts';
import { ConditionError } from './values/conditions/syntax.ts';

let streams: OwnStreams | undefined;

async function main(args: string[]): Promise<never> {
  replaceNodeStreams();
  const platform = await choosePlatform();
  streams = new OwnStreams(platform.reopenNonBlocking);
  const typed = new CommandLine(args);
  if (typed.has('help')) return print(streams, args.includes('--help') ? helpText() : shortHelpText());
  if (typed.has('version')) return print(streams, `${version}\n`);

  const line = withProfiles(typed, platform);
  const printer = new Printer(streams, line.has('quiet'));
  if (!line.has('stop')) return watch(readPlan(line, platform, printer.notices), platform, streams, printer);
  const [order, reasons] = [readStopOrder(line, printer.notices), new Reasons()];
  const results = await stopLeftTrees(order, { platform, reasons, notices: printer.notices });
  const status = concludeStop(results, order, reasons, printer);
  await streams.flush();
  return exit(status);
}

async function watch(plan: Plan, platform: Platform, streams: OwnStreams, printer: Printer): Promise<never> {
  refuseSecondServer(plan, platform);
  const reasons = new Reasons();
  const basics = { plan, platform, streams, reasons, notices: printer.notices };
  for (const sink of [streams.stdout, streams.stderr]) {
    sink.onError = () => {
      const failure = streams.failureOf(sink);
      reasons.raise(failure ? { kind: 'error', failure } : { kind: 'output-closed' });
    };
  }
  const { ending, status, written } = await runAndConclude(basics, printer);

  // The last bytes may wait for a slow reader, so a write can still fail after the status line.
  const told = reasons.failures.length;
  const reason = (await reasons.unlessInterrupted(Promise.all([streams.flush(), written]))) ?? ending.reason;
  await withNothingLeftIfFailed(ending, plan).then(({ left }) => left?.letGo());
  if (reason.kind === 'interrupted' && status !== OWN_FAILURE) {
    return exit(statusOfSignal(reason.signal), () => platform.dieOf?.(reason.signal));
  }
  const [late] = reasons.failures.slice(told);
  if (late) throw late;
  return exit(streams.failureOf(streams.stderr) ? OWN_FAILURE : status);
}

async function print(streams: OwnStreams, text: string): Promise<never> {
  streams.stdout.write(Buffer.from(text));
  await streams.flush();
  const failure = streams.failureOf(streams.stdout);
  if (failure) throw failure;
  return exit(0);
}

/** If a tree is running, the guard or the job ends it once pipewatch has gone. */
async function fail(error: unknown): Promise<never> {
  streams ??= new OwnStreams();
  const text = error instanceof Failure ? error.message : `internal error: ${(error as Error).stack}`;
  const printer = new Printer(streams, false);
  printer.error(text);
  for (const line of error instanceof ConditionError ? error.excerpt : []) printer.error(`  ${line}`);
  printer.annotate(text);
  await streams.stderr.backlog;
  return exit(error instanceof Failure ? error.status : OWN_FAILURE);
}

function exit(status: number, die?: () => void): never {
  streams?.release();
  // A shell leaves a loop only if its command died of the signal. As pid 1 it cannot, and exits instead.
  die?.();
  process.exit(status);
}

process.once('uncaughtException', fail);
main(process.argv.slice(2)).catch(fail);

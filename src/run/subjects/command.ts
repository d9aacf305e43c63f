import { isatty } from 'node:tty';
import { countdown, poll, wait } from '../../clock.ts';
import { LogEcho } from '../../output/log-echo.ts';
import { requireCommand } from '../../process/find-command.ts';
import type { Child, Launch, Program } from '../../process/tree.ts';
import { FileSource } from '../../sources/file-source.ts';
import { withFile } from '../../sources/open-file.ts';
import type { LastLine } from '../../watch/feed.ts';
import { PATIENCE_MS } from '../../watch/hints/hints.ts';
import { Channels } from '../channels.ts';
import { commandEnvironment } from '../environment.ts';
import { followWindowSize } from '../signals.ts';
import { lastLineOf, type RunContext, type Subject } from './subject.ts';

const POLL_MS = 200;
/** A command that lives this long after its output has closed has closed it on purpose. */
const EXIT_AFTER_CLOSE_MS = 1000;
/** On a busy machine, pipewatch may hear of a Ctrl-C only after the command has died of it. */
const LATE_INTERRUPT_MS = 500;

export async function launchCommand(program: Program, context: RunContext): Promise<Subject> {
  const { plan, platform, streams, tree, watch } = context;
  requireCommand(program.argv[0], platform.lookup);
  const channels = plan.leaveRunning ? undefined : new Channels(program, context);
  const log = context.replaceOutputs();
  if (plan.terminals.length > 0) followWindowSize(tree, () => channels?.resize());

  // A command that is left running must not take what is typed for the shell. And a pipe would break when pipewatch
  // exits, so it writes to the log and pipewatch follows that.
  const stdio: Launch['stdio'] = channels?.stdio ?? [isatty(0) ? 'ignore' : 0, log?.fd ?? 1, log?.fd ?? 2];
  const ownLog = channels ? undefined : followOwnLog(plan.outputs.log ?? '');
  const echo = ownLog && plan.echo ? new LogEcho(plan.outputs.log ?? '', streams.stdout) : undefined;
  const child = await tree.launch({
    origin: 'command',
    program,
    env: commandEnvironment(),
    stdio,
    readFds: channels?.readFds,
  });

  const lastLine = (): Promise<LastLine> =>
    Promise.race([child.exited, wait(EXIT_AFTER_CLOSE_MS)]).then(() => lastLineOf(child));
  if (ownLog) {
    watch.add({ name: 'stdout', source: ownLog, kind: 'file', watched: plan.watchedStreams.length > 0, outlet: echo });
  }
  for (const { stream, ...parts } of channels?.connect(child, tree) ?? []) {
    const outlet = plan.echo ? streams[stream] : undefined;
    watch.add({ ...parts, watched: plan.watchedStreams.includes(stream), outlet, log, lastLine });
  }
  let hasGivenUp = false;
  return {
    processes: tree,
    sparedAt: [],
    ended: endOfOutput(child, context).then((isWhole) => (hasGivenUp = !isWhole)),
    hasGivenUp: () => hasGivenUp,
    pid: child.pid,
    child,
    finish: () => (channels ? watch.catchUp().then(() => channels.finish()) : echo?.copying),
  };
}

function followOwnLog(path: string): FileSource | undefined {
  const source = withFile(path, (file) => new FileSource(path, file, { from: 0, subscribes: true }));
  source?.hold();
  setInterval(() => source?.poll(), POLL_MS).unref();
  return source;
}

/**
 * The command may be only a launcher, whose tree writes on: to the command's streams, or to a file. Returns false if
 * those writers have not ended, and were only silent for `--linger`.
 */
async function endOfOutput(child: Child, { plan, notices, reasons, tree, watch }: RunContext): Promise<boolean> {
  const { code, signal } = await child.exited;
  const exitedAt = performance.now();
  await watch.catchUp();
  if (signal === 'SIGINT') await Promise.race([reasons.first('interrupted'), wait(LATE_INTERRUPT_MS)]);
  const readsFiles = plan.files.length > 0;
  const mustWait = code === 0 && plan.requireMatch && (readsFiles || plan.leaveRunning);

  let isOver = false;
  const treeIsGone = (): boolean => tree.list().length === 0;
  const writersEnded = async (): Promise<void> => {
    if ((readsFiles || mustWait) && !treeIsGone()) await poll(() => isOver || treeIsGone(), { everyMs: POLL_MS });
    if (!mustWait) await watch.streamsEnded();
  };
  const silentMs = (): number => Math.min(watch.silentMs('all'), performance.now() - exitedAt);
  if (mustWait) watch.hints.ifStillWaiting(PATIENCE_MS, () => notices.raise({ code: 'launcher-exited' }));
  const lingered = mustWait ? [] : [countdown(() => plan.lingerMs - silentMs()).then(() => false)];
  const isWhole = await Promise.race([writersEnded().then(() => true), ...lingered]);
  isOver = true;
  return isWhole;
}

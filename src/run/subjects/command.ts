import { isatty } from 'node:tty';
import { countdown, poll } from '../../clock.ts';
import { Relay } from '../../output/relay.ts';
import type { StreamName } from '../../plan.ts';
import { requireCommand } from '../../process/find-command.ts';
import type { Child, Launch, Program } from '../../process/tree.ts';
import type { FeedParts } from '../../watch/feed.ts';
import { PATIENCE_MS } from '../../watch/hints/hints.ts';
import { Channels } from '../channels.ts';
import { commandEnvironment } from '../environment.ts';
import { followWindowSize } from '../signals.ts';
import type { RunContext, Subject } from './subject.ts';

const TREE_POLL_MS = 200;

export async function launchCommand(program: Program, context: RunContext): Promise<Subject> {
  const { plan, platform, streams, notices, tree, watch, files } = context;
  requireCommand(program.argv[0], platform.lookup);
  const channels = plan.leaveRunning ? undefined : new Channels({ ...plan, program }, platform, notices);
  const log = context.replaceOutputs();
  if (plan.terminals.length > 0) followWindowSize(tree, () => channels?.resize());

  // A command that is left running must not take what is typed for the shell. And a pipe would break when pipewatch
  // exits, so it writes to the log and pipewatch follows that.
  const stdio: Launch['stdio'] = channels?.stdio ?? [isatty(0) ? 'ignore' : 0, log?.fd ?? 1, log?.fd ?? 2];
  const ownLog = channels ? undefined : files.followOwn(plan.logPath ?? '');
  const child = await tree.launch({ origin: 'command', program, env: commandEnvironment(), stdio });

  const asStream = (name: StreamName): Pick<FeedParts, 'watched' | 'relay'> => ({
    watched: plan.watchedStreams.includes(name),
    relay: new Relay(plan.echo ? streams[name] : undefined),
  });
  if (ownLog) watch.add({ ...asStream('stdout'), name: 'stdout', source: ownLog, kind: 'file' });
  for (const output of channels?.connect(child, tree) ?? []) {
    watch.add({ ...output, ...asStream(output.name), name: output.label ?? output.name, log });
  }
  return {
    processes: tree,
    sparedAt: [],
    ended: endOfOutput(child, context),
    pid: child.pid,
    child,
    finish: () => channels?.finish(),
  };
}

/** The command may be only a launcher, whose tree writes on: to the command's streams, or to a file. */
async function endOfOutput(child: Child, { plan, notices, tree, watch }: RunContext): Promise<void> {
  const { code } = await child.exited;
  const exitedAt = performance.now();
  // A command that has crashed has neither stalled nor stayed up.
  if (code !== 0) watch.stopClock();
  await watch.catchUp();
  const readsFiles = plan.files.length > 0;
  const mustWait = code === 0 && plan.requireMatch && (readsFiles || plan.leaveRunning);

  let isOver = false;
  const treeIsGone = (): boolean => tree.list().length === 0;
  const writersEnded = async (): Promise<void> => {
    if ((readsFiles || mustWait) && !treeIsGone()) await poll(() => isOver || treeIsGone(), { everyMs: TREE_POLL_MS });
    if (!mustWait) await watch.streamsEnded();
  };
  const silentMs = (): number => Math.min(watch.silentMs('all'), performance.now() - exitedAt);
  if (mustWait) watch.hints.ifStillWaiting(PATIENCE_MS, () => notices.raise({ code: 'launcher-exited' }));
  await Promise.race([writersEnded(), ...(mustWait ? [] : [countdown(() => plan.lingerMs - silentMs())])]);
  isOver = true;
}

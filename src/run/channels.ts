import { closeSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { isatty } from 'node:tty';
import { causeOf, Failure } from '../failure.ts';
import { outputsShareAPlace } from '../output/own-streams.ts';
import type { Plan, StreamName } from '../plan.ts';
import type { Channel } from '../process/platform.ts';
import type { Child, Launch, Program, Tree } from '../process/tree.ts';
import { DescriptorSource } from '../sources/descriptor-source.ts';
import type { Source } from '../sources/source.ts';
import { StreamSource } from '../sources/stream-source.ts';
import type { FeedParts } from '../watch/feed.ts';
import type { RunContext } from './subjects/subject.ts';
import { lookOutForSudo, runsSudo } from './sudo.ts';

const FDS = { stdout: 1, stderr: 2 };

/** pipewatch's end of one of the command's streams. */
export type CommandOutput = Pick<FeedParts, 'name' | 'kind' | 'source' | 'onFlood'> & { stream: StreamName };

/** The pipes and terminals that carry the command's output. They are opened first, so that nothing can fail after. */
export class Channels {
  readonly stdio: Launch['stdio'];
  private readonly context: RunContext;
  private readonly channels = new Map<StreamName, Channel | undefined>();
  private readonly sources: Source[] = [];
  private endLookout: (() => void) | undefined;

  constructor(program: Program, context: RunContext) {
    const { plan } = context;
    this.context = context;
    const terminals = this.chooseTerminals(program);
    const stdout = this.open('stdout', terminals.includes('stdout'));
    const shared = this.channels.get('stdout')?.resize && terminals.includes('stderr') && mayShareATerminal(plan);
    this.stdio = [0, stdout, shared ? stdout : this.open('stderr', terminals.includes('stderr'))];
  }

  get readFds(): number[] {
    return [...this.channels.values()].flatMap((channel) => channel?.readFd ?? []);
  }

  /** Call it once the command has its ends of the channels. */
  connect(command: Child, tree: Pick<Tree, 'list'>): CommandOutput[] {
    const outputs = [...this.channels].map(([name, channel]) => this.connectOne(name, channel, command));
    for (const channel of this.channels.values()) channel?.keyboard?.start(tree);
    if (this.context.platform.hasTerminal && outputs.some(({ kind }) => kind === 'terminal')) {
      this.endLookout = lookOutForSudo(tree, this.context.notices);
    }
    return outputs;
  }

  resize(): void {
    for (const channel of this.channels.values()) channel?.resize?.();
  }

  /** Call it once the tree is gone, and the sources have caught up. An open source shows an escaped process. */
  finish(): void {
    this.endLookout?.();
    for (const channel of this.channels.values()) channel?.keyboard?.stop();
    if (this.sources.some((source) => !source.hasFinished)) {
      this.context.notices.raise({ code: 'output-still-held' });
    }
  }

  private chooseTerminals(program: Program): StreamName[] {
    const { terminals } = this.context.plan;
    if (terminals.length === 0 || !this.context.platform.hasTerminal || !runsSudo(program)) return terminals;
    this.context.notices.raise({ code: 'pipes-for-sudo' });
    return [];
  }

  private open(name: StreamName, isTerminal: boolean): number | 'pipe' {
    const channel = (isTerminal ? this.openTerminal(FDS[name]) : undefined) ?? this.context.platform.openPipe();
    this.channels.set(name, channel);
    return channel?.writeFd ?? 'pipe';
  }

  private openTerminal(likeFd: number): Channel | undefined {
    try {
      return this.context.platform.openTerminal?.(likeFd);
    } catch (error) {
      // At a terminal the command gets one without asking, so the lack of one must not end the run.
      if (!isatty(likeFd)) throw new Failure(`cannot open a terminal: ${causeOf(error)}; try --no-pty`);
      this.context.notices.raise({ code: 'no-terminal', cause: causeOf(error) });
      return undefined;
    }
  }

  private connectOne(stream: StreamName, channel: Channel | undefined, command: Child): CommandOutput {
    const source = channel
      ? new DescriptorSource(channel.readFd, channel.keyboard)
      : new StreamSource(command[stream] as Readable);
    this.sources.push(source);
    if (!channel) return { stream, name: stream, kind: 'pipe', source };

    const letGo = (): void => closeSync(channel.writeFd);
    if (channel.losesUnread) void command.exited.then(() => source.catchUp()).then(letGo);
    else letGo();
    if (channel.resize)
      return { stream, name: this.channels.size === 1 ? 'the terminal' : stream, kind: 'terminal', source };
    // Wide pipes are faster, but come out of a quota that a sweep of many quiet runs would use up.
    const onFlood = (): void => {
      for (const fd of [channel.readFd, FDS[stream]]) this.context.platform.widenPipe?.(fd);
    };
    return { stream, name: stream, kind: 'pipe', source, onFlood };
  }
}

/** A shared terminal keeps the order of the two streams, but hides which of them a line came on. */
function mayShareATerminal({ watchedStreams, outputs }: Plan): boolean {
  return isatty(1) && outputsShareAPlace() && watchedStreams.length !== 1 && outputs.report === undefined;
}

/** For what happens to the command, its lines and the files that a run writes. */
import { formatDuration, quoteForShell, quoteLine, quotePattern, shortened } from '../text.ts';
import { hint, type Texts, warning } from './message.ts';

const UNBUFFERING = {
  pty: 'try --pty',
  wrap: 'put the command after pipewatch, with --pty',
  flush: 'make the command flush each line',
};

export type Unbuffering = keyof typeof UNBUFFERING;

/** Who was sent `--stop-signal`, if anyone was. */
type Sent = { sent: string | undefined };

export const RUN_MESSAGES = {
  'block-buffered': hint(
    ({ cure }: { cure: Unbuffering }) => `the output looks block-buffered, so lines arrive late; ${UNBUFFERING[cure]}`,
  ),
  'stalled-by-buffer': warning(
    ({ source, cure }: { source: string; cure: Unbuffering }) =>
      `stalled() gave the success, but ${source} looks block-buffered, so newer lines may be held back; ${UNBUFFERING[cure]}`,
  ),
  'no-output': hint(
    ({ source, cure }: { source: string; cure: Unbuffering }) =>
      `nothing arrived on ${source}, so the command may be buffering it; ${UNBUFFERING[cure]}`,
  ),
  'no-file': warning(
    ({ path }: Texts<'path'>) =>
      `--file ${quoteForShell(path)} has not appeared; check the path, and the folder that it is written to`,
  ),
  'line-before-launch': hint(
    ({ source, line }: Texts<'pattern' | 'source' | 'line'>) =>
      `${source} had ${quoteLine(line)} before the launch; only new lines count, so delete the old file first, or add --from start`,
    'pattern',
  ),
  'old-failure': warning(
    ({ source }: Texts<'source'>) =>
      `the failing line was in ${source} before pipewatch started; if it is an earlier attempt's, add --from end`,
  ),
  'line-too-early': hint(
    ({ line }: Texts<'pattern' | 'line'>) =>
      `${quoteLine(line)} came too early to count; each --after must match first, in order, on an earlier line`,
    'pattern',
  ),
  'wrong-case': hint(
    ({ pattern, line, isFromProfile }: Texts<'pattern' | 'line'> & { isFromProfile: boolean }) =>
      `${quoteLine(line)} differs from /${shortened(pattern)}/ only in case; ` +
      `add -i${isFromProfile ? ' to the profile' : ''} if it should match`,
    'pattern',
  ),
  'condition-as-pattern': hint(
    ({ pattern }: Texts<'pattern'>) =>
      `--until looks for text; to compare numbers, write --stop-if ${quotePattern(pattern)}`,
  ),
  'unfinished-group': warning(
    ({ line }: Texts<'line'>) =>
      `${quoteLine(line)} has not ended after a second, so its last group may be cut short; to wait for more, add what follows it to the pattern, or $`,
  ),
  'launcher-exited': hint(
    () => 'the command has exited, and what it started is watched until the match; --match-timeout sets a limit',
  ),
  'work-cut-short': warning(
    ({ name, afterMs }: Texts<'name'> & { afterMs: number }) =>
      `the command left ${name} running, which is stopped after ${formatDuration(afterMs)} of silence and may not have finished; make the command wait for it, or raise --linger`,
  ),

  'late-failure': warning(
    ({ pattern, line }: Texts<'pattern' | 'source' | 'line'>) =>
      `${quoteLine(line)} came after the stop was decided, and would have failed the run by ${quotePattern(pattern)}; check the results, or pass over such lines with --ignore`,
    'source',
  ),

  'no-terminal': hint(({ cause }: Texts<'cause'>) => `cannot open a terminal: ${cause}; the command gets pipes`),
  'pipes-for-sudo': hint(
    () => 'the command gets pipes, since sudo can write past a terminal; if lines come late, use sudo stdbuf -oL',
  ),
  'sudo-unwatched': warning(
    () => 'the command runs sudo, whose output may go to the terminal without being watched; use --no-pty',
  ),
  'stdin-unread': warning(
    () => 'stdin is not read beside --file or --pid; to watch a command and its files, put it after pipewatch',
  ),

  'command-died': warning(
    ({ ending, before }: Texts<'ending' | 'before'>) =>
      `the command ${ending} before ${before}; check its output, and if it is meant to end so, add --allow command-died`,
    'ending',
  ),
  'failure-preserved': warning(
    () =>
      "the run did not succeed, and its status is 0 only because --preserve-status takes the command's; leave that out",
  ),
  saving: hint(() => 'the command has been asked to save its work; a second Ctrl-C kills it'),
  'saving-a-failure': hint(
    () =>
      'the command is asked to save although it has failed, which may write over its last good results; to keep those, add --save-on success,timeout,idle-timeout,interrupt',
  ),
  'cannot-save': hint(({ advice }: Texts<'advice'>) => `this run cannot be asked to save at a stop: ${advice}`),
  'not-saved': warning(
    ({ advice }: Texts<'advice'>) =>
      `the command is stopped without saving its work: ${advice}; if that is no loss, add --allow not-saved`,
  ),
  'pipeline-interrupted': warning(
    ({ signal }: Texts<'signal'>) =>
      `${signal} went to the whole pipeline, so the writer may have ended before it could save; to shield it, put it after pipewatch`,
  ),
  'stop-request-failed': warning(
    ({ trouble, sent, signal }: Sent & { trouble: string; signal: string | undefined }) =>
      `${trouble}, so results may be missing${sent ? `; ${sent}` : ''}; check the way of asking, and that --stop-wait is long enough${signal ? `; sending ${signal}` : ''}`,
  ),
  'failed-while-saving': warning(
    ({ ending, sent }: Sent & Texts<'ending'>) =>
      `the command ${ending} after it was asked to save, so results may be missing${sent ? `; ${sent}` : ''}; if it does that even when it has saved, add --allow failed-while-saving`,
  ),
  'stop-signal-uncaught': warning(
    ({ signal, advice }: { signal: string; advice: string | undefined }) =>
      `no process catches ${signal}, so a stop cannot save the results; ${advice ?? 'check which signal the program obeys, and whether that must be switched on'}`,
  ),
  'stop-signal-local': warning(
    ({ signal }: Texts<'signal'>) =>
      `mpirun does not pass ${signal} on, so only the ranks on this host will get it; if all must, start them with srun, or use --stop-command`,
  ),
  'foreign-stop-file': warning(
    ({ path }: Texts<'path'>) =>
      `${quoteForShell(path)} was made by another, so the command may end before it has finished; give each run a folder or a --stop-file of its own`,
  ),
  'stop-file-left': hint(
    ({ path, cause }: Texts<'path' | 'cause'>) =>
      `cannot remove ${quoteForShell(path)}: ${cause}; remove it before the next run`,
  ),
  'killed-while-stopping': warning(
    ({ name, signal, afterMs }: Texts<'name' | 'signal'> & { afterMs: number }) =>
      `${name} caught ${signal}, and was killed ${formatDuration(afterMs)} later; if it was saving its work, give it longer with -k`,
  ),
  'writer-not-stopped': hint(
    () =>
      'the program that writes to stdin was not stopped, and only finds its pipe closed; to stop it, put it after pipewatch: pipewatch [options] -- <command>',
  ),
  'output-still-held': warning(
    () =>
      "a process that pipewatch could not find or stop still holds the command's output; stop it with a --stop-command",
  ),

  'no-reader': hint(
    ({ path }: Texts<'path'>) => `${quoteForShell(path)} is a named pipe, and the run starts once something reads it`,
  ),
  'plot-not-written': hint(({ failure }: Texts<'failure'>) => `${failure}; the run goes on`),
  'github-not-written': hint(
    ({ variable, path, cause }: Texts<'variable' | 'path' | 'cause'>) =>
      `cannot add to ${variable} (${path}): ${cause}`,
  ),
};

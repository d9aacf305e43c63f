// Runs pipewatch in the test's own process. The command and the clock are scripted; all else, files too, is real.
// A run takes over the timers and the working directory, so keep these tests in files without whole runs.
import { execFileSync } from 'node:child_process';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { test as base, vi } from 'vitest';
import { CommandLine } from '../../src/cli/command-line.ts';
import { withProfiles } from '../../src/cli/profiles/index.ts';
import { readPlan } from '../../src/cli/read-plan.ts';
import { Failure } from '../../src/failure.ts';
import { Printer } from '../../src/messages/printer.ts';
import { OwnStreams } from '../../src/output/own-streams.ts';
import { Sink } from '../../src/output/sink.ts';
import { Reasons } from '../../src/reasons.ts';
import { runAndConclude } from '../../src/report/conclude.ts';
import { reportOf } from '../../src/report/report.ts';
import { Folder } from './folder.js';
import { UNWANTED } from './sandbox.js';
import { ScriptedChild } from './steps.js';

const LONGEST_RUN_MS = 10 * 60_000;

class KeptSink extends Sink {
  chunks = [];
  send = (bytes) => this.chunks.push(Buffer.from(bytes));
  text = () => Buffer.concat(this.chunks).toString();
}

class KeptStreams extends OwnStreams {
  stdout = new KeptSink(1);
  stderr = new KeptSink(2);
  closeStdout() {}
}

/** It starts and signals no real process. `children` gets each one that it pretends to start. */
function scriptedPlatform(command, scripts, children) {
  const tree = {
    async launch({ origin, program, env }) {
      const steps = origin === 'command' ? command : scripts[program.argv[1]];
      if (!steps) throw new Error(`no steps were given for ${program.argv.at(-1)}`);
      return new ScriptedChild(children, steps, { origin, env });
    },
    list: () =>
      children.filter(({ exit }) => !exit).map((child) => ({ child, pid: child.pid, identity: child, name: 'sh' })),
    async signal(members, signal) {
      for (const { child } of members) child.kill(signal);
      return members;
    },
    startedByScript: ({ child }) => child.origin === 'script',
    removeIfKilled() {},
    killGroups: () => false,
    caveats: () => [],
    release: async () => {},
  };
  return {
    lookup: { folders: [], extensions: [] },
    signals: { interrupting: [], forwarded: [], ignored: [] },
    inspect: (member) => ({
      ...member,
      program: 'sh',
      catchesByDefault: () => false,
      catches: () => member.child.trap !== undefined,
      hasHandled: () => true,
      isBlockedInWrite: () => false,
    }),
    shell: (script) => ({ argv: [process.execPath, script] }),
    openTree: () => tree,
    saveTerminal: () => () => {},
    openPipe: () => undefined,
    openTerminal() {
      throw new Error('a terminal needs a whole run');
    },
  };
}

/** What src/main.ts does, up to the exit. */
async function watch(args, platform) {
  const streams = new KeptStreams();
  let printer = new Printer(streams, false);
  let result;
  try {
    const line = withProfiles(new CommandLine(args), platform);
    printer = new Printer(streams, line.has('quiet'));
    const plan = readPlan(line, platform, printer.notices);
    const basics = { plan, platform, streams, reasons: new Reasons(), notices: printer.notices };
    const { ending, status } = await runAndConclude(basics, printer);
    result = { status, report: JSON.parse(JSON.stringify(reportOf(ending, plan))) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    printer.error(error.message);
    result = { status: error.status };
  }
  const notices = printer.notices.said.map(({ notice }) => notice);
  return { ...result, notices, stdout: streams.stdout.text(), stderr: streams.stderr.text() };
}

/** Moves the clock on to the next timer whenever the work has nothing else to do. */
async function withScriptedTime(work) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'] });
  const fakeTimeout = setTimeout;
  // As in Node, a timer takes at least 1 ms, or the last fraction of a wait would never pass.
  vi.stubGlobal('setTimeout', (call, ms = 1, ...args) => fakeTimeout(call, Math.max(1, ms), ...args));
  vi.stubGlobal('setImmediate', (call, ...args) => fakeTimeout(call, 0, ...args));
  try {
    let isDone = false;
    const done = work();
    void Promise.allSettled([done]).then(() => (isDone = true));
    for (await nextTurn(); !isDone; await nextTurn()) {
      vi.advanceTimersToNextTimer();
      if (performance.now() > LONGEST_RUN_MS) throw new Error('the run did not end in ten minutes of its own time');
    }
    return await done;
  } finally {
    vi.unstubAllGlobals();
    vi.useRealTimers();
  }
}

/** Splits a line as a shell does, so that a test can paste advice. */
function wordsOf(line) {
  const words = execFileSync('sh', ['-c', `printf '%s\\0' ${line}`], { encoding: 'utf8' });
  return words.split('\0').slice(0, -1);
}

let lastRun = Promise.resolve();

class ScriptedBox extends Folder {
  /**
   * `args` is a list, or a line for a shell to split. `command` is the steps of the command, which `args` then leaves
   * out. `scripts` has the steps for each text that is given to `--then` or `--stop-command`.
   * Returns `status`, `stdout`, `stderr`, `report`, `notices` (codes with their facts) and `hasStarted`.
   */
  run(args, command, options = {}) {
    const result = lastRun.then(() => this.#runAlone(args, command, options));
    lastRun = result.catch(() => {});
    return result;
  }

  async #runAlone(args, command, { scripts = {}, env = {} }) {
    const [folder, listeners, children] = [process.cwd(), process.listeners('SIGCONT'), []];
    process.chdir(this.dir);
    for (const name of Object.keys(process.env)) if (UNWANTED.test(name)) vi.stubEnv(name, undefined);
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    try {
      const words = [...(typeof args === 'string' ? wordsOf(args) : args), ...(command ? ['-c', 'command'] : [])];
      const result = await withScriptedTime(() => watch(words, scriptedPlatform(command ?? [], scripts, children)));
      if (children.some(({ exit }) => !exit)) throw new Error('a scripted process was left running');
      return { ...result, hasStarted: children.length > 0 };
    } finally {
      for (const added of process.listeners('SIGCONT').slice(listeners.length)) process.off('SIGCONT', added);
      vi.unstubAllEnvs();
      process.chdir(folder);
    }
  }
}

/** Gives each test a `box` to run in. These tests use `sh` and links, so they leave Windows out. */
export const test = base
  .extend({
    // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern
    box: async ({}, use) => {
      const box = new ScriptedBox();
      await use(box);
      box.remove();
    },
  })
  .skipIf(process.platform === 'win32');

// What a scripted command does, step by step. A string or a Buffer is printed on stdout, and a list is done in order.
import { execFileSync } from 'node:child_process';
import { PassThrough } from 'node:stream';

export const stderr = (text) => (command) => command.stderr.write(text);
export const sleep = (ms) => () => new Promise((wake) => setTimeout(wake, ms));
export const exit = (code) => (command) => command.end({ code, signal: null });
export const dieOf = (signal) => (command) => command.end({ code: null, signal });
export const closeStdout = (command) => command.stdout.end();
/** Waits to be stopped. */
export const hang = () => new Promise(() => {});
/** From here on, any signal but KILL starts these steps in place of the rest. */
export const onSignal = (steps) => (command) => {
  command.trap = steps;
};
/** Starts a process that shares the command's output, as `&` does. */
export const background = (steps) => (command) => new ScriptedChild(command.all, steps, command);
/** The same, for one whose output goes elsewhere. */
export const redirected =
  (steps) =>
  ({ all, origin, env }) =>
    new ScriptedChild(all, steps, { origin, env });
export const repeat = (times, steps) => Array(times).fill(steps);
/** Changes files with a real shell, in no time on the run's clock. */
export const sh = (script) => (command) => execFileSync('sh', ['-c', script], { env: command.env });
/** The lines that `seq` prints. */
export const seq = (last) => Array.from({ length: last }, (_, index) => `${index + 1}\n`).join('');

/** A `Child` that follows its steps, and exits with status 0 after the last. */
export class ScriptedChild {
  #steps = [];
  #onExit;
  exited = new Promise((resolve) => {
    this.#onExit = resolve;
  });

  /** It adds itself to `all`, the scripted processes of the run. */
  constructor(all, steps, { origin, env, stdout = new PassThrough(), stderr = new PassThrough() }) {
    Object.assign(this, { all, origin, env, stdout, stderr, pid: 1 + all.push(this) });
    setTimeout(() => this.#follow(steps));
  }

  kill(signal) {
    if (this.trap && signal !== 'SIGKILL') void this.#follow(this.trap);
    else this.end({ code: null, signal });
  }

  end(exit) {
    this.exit = exit;
    const isHeld = this.all.some((other) => !other.exit && other.stdout === this.stdout);
    if (!isHeld) for (const stream of [this.stdout, this.stderr]) stream.end();
    this.#onExit(exit);
  }

  async #follow(steps) {
    const mine = [steps, exit(0)].flat(Infinity);
    this.#steps = mine;
    for (const step of mine) {
      if (this.exit || this.#steps !== mine) return;
      const result = typeof step === 'function' ? step(this) : this.stdout.write(step);
      if (result instanceof Promise) await result;
    }
  }
}

import { spawn, spawnSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Folder } from './folder.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/pipewatch.js');
export const isLinux = process.platform === 'linux';
export const hasLinuxBackEnd = isLinux && process.env.PIPEWATCH_BACKEND !== 'portable';

/** These would hide buffering, slow Node's start, or change what pipewatch prints. */
export const UNWANTED =
  /^(PYTHONUNBUFFERED|NODE_EXTRA_CA_CERTS|GFORTRAN_.*|GITHUB_(ACTIONS|OUTPUT|STEP_SUMMARY)|NO_COLOR|FORCE_COLOR|_|npm_.*)$/;

export function cleanEnvironment() {
  const kept = Object.entries(process.env).filter(([name]) => !UNWANTED.test(name));
  // An outermost bash whose stdin is a socket, as Node's pipes are, would read ~/.bashrc.
  return { ...Object.fromEntries(kept), SHLVL: '1' };
}

/** For conditions that have no event, such as a process ending that is not our child. */
export async function until(condition, limitMs = 25_000) {
  for (const deadline = Date.now() + limitMs; !(await condition()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`never came true: ${condition}`);
  }
}

/** A process under test, and what it has printed so far. */
class Running extends EventEmitter {
  #chunks = { stdout: [], stderr: [] };

  constructor(child) {
    super();
    this.child = child;
    child.stdin?.on('error', () => {});
    for (const name of ['stdout', 'stderr']) {
      child[name]?.on('data', (chunk) => {
        this.#chunks[name].push(chunk);
        this.emit('output');
      });
    }
    this.done = once(child, 'close').then(([status, signal]) => ({
      status,
      signal,
      bytes: Buffer.concat(this.#chunks.stdout),
      stdout: this.text('stdout'),
      stderr: this.text('stderr'),
    }));
  }

  text(name) {
    return Buffer.concat(this.#chunks[name]).toString();
  }

  async printed(text, name = 'stdout') {
    while (!this.text(name).includes(text)) {
      const ended = await Promise.race([once(this, 'output').then(() => false), this.done]);
      if (ended && !ended[name].includes(text))
        throw new Error(`ended without "${text}": ${ended.stdout}${ended.stderr}`);
    }
  }
}

/** A private folder to run in. A process that has it as its working directory was started from here. */
export class Sandbox extends Folder {
  constructor() {
    super();
    this.bin = this.path('.bin');
    fs.mkdirSync(this.bin);
    if (process.platform !== 'win32') fs.symlinkSync(BIN, join(this.bin, 'pipewatch'));
    this.env = { ...cleanEnvironment(), PATH: [this.bin, dirname(process.execPath), process.env.PATH].join(delimiter) };
  }

  /** In a session of its own, so that it has no terminal even when the tests do. Its stdin stays open. */
  spawn(file, args, { env, ...options } = {}) {
    const detached = process.platform !== 'win32';
    return new Running(spawn(file, args, { cwd: this.dir, env: { ...this.env, ...env }, detached, ...options }));
  }

  start(args, options) {
    return this.spawn(process.execPath, [BIN, ...args], options);
  }

  run(args, { input, ...options } = {}) {
    const running = this.start(args, options);
    running.child.stdin?.end(input);
    return running.done;
  }

  /** Runs a bash script that has `pipewatch` on its PATH. */
  bash(script, options) {
    return this.spawn('bash', ['-c', script], { stdio: ['ignore', 'pipe', 'pipe'], ...options }).done;
  }

  /** The pids of the living processes that were started from here. */
  processes() {
    const inside = (folder) => `${folder}/`.startsWith(`${this.dir}/`);
    if (process.platform === 'win32') return [];
    if (!isLinux) {
      const { stdout } = spawnSync('lsof', ['-d', 'cwd', '-F', 'pn'], { encoding: 'utf8' });
      return [...stdout.matchAll(/^p(\d+)\n(?:f.*\n)?n(.*)$/gm)]
        .filter((row) => inside(row[2]))
        .map((row) => Number(row[1]));
    }
    return fs.readdirSync('/proc').flatMap((pid) => {
      try {
        return /^\d+$/.test(pid) && inside(fs.readlinkSync(`/proc/${pid}/cwd`)) ? [Number(pid)] : [];
      } catch {
        return [];
      }
    });
  }

  async killAll() {
    await until(() => {
      const pids = this.processes();
      for (const pid of pids) {
        try {
          process.kill(pid, 'SIGKILL');
        } catch {
          // It ended by itself meanwhile.
        }
      }
      return pids.length === 0;
    });
  }

  async dispose() {
    await this.killAll();
    this.remove();
  }
}

import { type ChildProcess, spawn } from 'node:child_process';
import type { Launches } from './launches.ts';

/** A small shell script that runs beside the tree. A second Node would cost fifty times as much. */
export class HelperShell {
  private readonly shell: ChildProcess;
  private readonly ended: Promise<void>;

  /** It gets the `fds` as its descriptors 3 and up. */
  constructor(launches: Launches, script: string, args: string[], detached: boolean, fds: number[] = []) {
    const stdio = ['pipe', detached ? 'ignore' : 'pipe', 'ignore'] as const;
    const env = { PATH: process.env.PATH };
    this.shell = spawn('/bin/sh', ['-c', script, ...args], { detached, env, stdio: [...stdio, ...fds] });
    this.shell.stdin?.on('error', () => {});
    const { pid } = this.shell;
    if (pid) launches.helpers.push(pid);
    this.ended = new Promise<void>((resolve) => {
      this.shell.on('error', () => resolve()).on('exit', () => resolve());
    }).then(() => {
      launches.helpers = launches.helpers.filter((helper) => helper !== pid);
    });
  }

  tell(line: string): void {
    this.shell.stdin?.write(`${line}\n`);
  }

  /** Its answer to an empty line, or nothing if it has died. */
  ask(): Promise<string> {
    this.tell('');
    return new Promise((resolve) => {
      this.shell.stdout?.once('data', (answer) => resolve(String(answer)));
      void this.ended.then(() => resolve(''));
    });
  }

  dismiss(): Promise<void> {
    this.shell.kill('SIGKILL');
    return this.ended;
  }
}

import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { causeOf, errorCode, Failure } from '../failure.ts';
import type { Child } from './tree.ts';

export type Spawn = (file: string, args: string[], options: SpawnOptions) => ChildProcess;

/** Resolves in the same turn of the event loop if the process started, so none of its output can be missed. */
export async function startChild(name: string, spawn: () => ChildProcess): Promise<Child> {
  try {
    const subprocess = spawn();
    const { pid, stdout, stderr } = subprocess;
    if (pid === undefined) throw await whyNotStarted(subprocess);
    const exited: Child['exited'] = new Promise((resolve) => {
      subprocess.once('exit', (code, signal) => {
        child.exit = { code, signal };
        resolve(child.exit);
      });
    });
    const child: Child = { pid, stdout, stderr, exited, exit: undefined };
    return child;
  } catch (error) {
    // The file itself was found before the launch, so what is missing is its interpreter or loader.
    if (errorCode(error) === 'ENOENT') {
      throw new Failure(
        `cannot run ${name}: its interpreter was not found; check its #! line, and that line's ending`,
        126,
      );
    }
    throw new Failure(`cannot run ${name}: ${causeOf(error)}`, 126);
  }
}

function whyNotStarted(subprocess: ChildProcess): Promise<unknown> {
  // execa's subprocess is also a promise of its result, and reports some failures only there.
  if ('then' in subprocess)
    return Promise.resolve(subprocess as unknown as PromiseLike<Error>).then(({ cause }) => cause);
  return new Promise((resolve) => subprocess.once('error', resolve));
}

import { getSystemErrorMap } from 'node:util';

/** A condition that pipewatch foresees. Its message is for the user, so it is shown without a stack trace. */
export class Failure extends Error {
  readonly status: 125 | 126 | 127;

  constructor(message: string, status: 125 | 126 | 127 = 125) {
    super(message);
    this.status = status;
  }
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The cause in the system's own words, such as "no space left on device". */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

export function asFailure(error: unknown): Failure {
  return error instanceof Failure ? error : new Failure(causeOf(error));
}

/** For system calls whose failure is an answer: the process is gone, the file is not there. */
export function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

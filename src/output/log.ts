import { constants, fstatSync, openSync } from 'node:fs';
import { causeOf, Failure } from '../failure.ts';
import { Sink } from './sink.ts';

const { O_WRONLY, O_CREAT, O_TRUNC, O_APPEND } = constants;

/** Replaces the file, as `tee` does. Appending keeps it sound when it is rotated under a command that was left running. */
export function openLog(path: string): Sink {
  try {
    const fd = openSync(path, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND);
    return new Sink(fd, fstatSync(fd).isFile() ? fd : undefined);
  } catch (error) {
    throw logFailure(path, error);
  }
}

export function logFailure(path: string, error: unknown): Failure {
  return new Failure(`cannot write the log ${path}: ${causeOf(error)}`);
}

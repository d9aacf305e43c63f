import { causeOf, Failure } from '../failure.ts';
import type { Child, Launch } from '../process/tree.ts';
import type { RunContext } from './subjects/subject.ts';

/** A script that cannot be started fails the run, and gives undefined. */
export async function launchScript(
  script: string,
  { env, stdio }: Pick<Launch, 'env' | 'stdio'>,
  { platform, reasons, tree }: Pick<RunContext, 'platform' | 'reasons' | 'tree'>,
): Promise<Child | undefined> {
  try {
    return await tree.launch({ origin: 'script', program: platform.shell(script), env, stdio });
  } catch (error) {
    reasons.fail(new Failure(`cannot start a script: ${causeOf(error)}`));
    return undefined;
  }
}

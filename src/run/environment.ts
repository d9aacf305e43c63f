import type { Kind, Match } from '../reasons.ts';
import type { Series } from '../values/series.ts';

/** Windows allows 32,767 characters in a variable, and Linux 128 KiB. */
const MAX_VALUE_LENGTH = 30_000;
/** There may be hundreds of values, and the whole environment has a limit too. */
const MAX_SAMPLE_LENGTH = 200;

export function commandEnvironment(): NodeJS.ProcessEnv {
  return { PYTHONUNBUFFERED: '1', GFORTRAN_UNBUFFERED_PRECONNECTED: 'y', ...process.env };
}

/** The command's text reaches a script only this way, never as part of the script. */
export function scriptEnvironment(
  pid: number | undefined,
  outcome: Kind,
  match: Match | undefined,
  values: Series[],
): NodeJS.ProcessEnv {
  // Those of an enclosing pipewatch are not this run's.
  const inherited = Object.entries(process.env).filter(([name]) => !/^PIPEWATCH_(?:GROUP|VALUE)_/.test(name));
  return {
    ...Object.fromEntries([
      ...inherited,
      ...Object.entries(match?.groups ?? {}).flatMap(([name, text]) => variables('PIPEWATCH_GROUP_', name, fit(text))),
      ...values.flatMap(({ name, latest }) => variables('PIPEWATCH_VALUE_', name, fit(latest, MAX_SAMPLE_LENGTH))),
    ]),
    PIPEWATCH_PID: String(pid ?? ''),
    PIPEWATCH_OUTCOME: outcome,
    PIPEWATCH_LINE: fit(match?.line),
  };
}

/** A shell can read only the second spelling. The first is for a name such as größe, read by another program. */
function variables(prefix: string, name: string, text: string): [string, string][] {
  const spellings = [...(/^[\p{ID_Continue}$]+$/u.test(name) ? [name] : []), name.replace(/\W/gu, '_')];
  return spellings.map((spelling) => [prefix + spelling, text]);
}

function fit(text: string | null | undefined, length = MAX_VALUE_LENGTH): string {
  return text?.slice(0, length) ?? '';
}

import { Failure } from '../../failure.ts';
import { quoteLine } from '../../text.ts';
import { type Given, parseArguments, placed } from '../arguments.ts';
import { OPTIONS } from '../definitions.ts';
import { doubtOf } from './doubts.ts';

/** These say what is run or stopped, which a file that is shared must not decide. */
const NOT_IN_A_PROFILE = ['shell', 'pid', 'stop', 'help', 'version'];
const STOP_ADVICE = /^\s*# To stop cleanly: (.*\S)/m;
const CANNOT_SAVE = /^\s*# Cannot save after \/(.+?)\/: (.*\S)/;
const CAN_SAVE_AGAIN = /^\s*# Can save again after \/(.+)\/\s*$/;

/** The options of one file, each with its line. */
export function optionsIn(text: string, path: string): Given[] {
  const lines = text.split(/\r*\n|\r/);
  const cannotSave = lines.flatMap((written, index) => {
    const [, pattern, advice = ''] = CANNOT_SAVE.exec(written) ?? CAN_SAVE_AGAIN.exec(written) ?? [];
    return pattern ? { pattern, advice, line: index + 1 } : [];
  });
  const profile = { path, stopAdvice: STOP_ADVICE.exec(text)?.[1], cannotSave };
  return lines.flatMap((written, index) => {
    const from = { profile, line: index + 1 };
    // A backslash that continued a shell's line is dropped. Two of them belong to a pattern.
    const line = written.replace(/(?<!\\)((?:\\\\)*)\\\s*$/, '$1').trim();
    if (line === '' || line.startsWith('#')) return [];
    return placed({ from }, () => optionsOn(line)).map((given) => ({ ...given, from }));
  });
}

function optionsOn(line: string): Given[] {
  const [, flag, rest] = /^(--?[^\s=-][^\s=]*)(?:=|\s+|$)(.*)/s.exec(line) ?? [];
  if (flag === undefined || rest === undefined) {
    throw new Failure(`${quoteLine(line)} is no option; each line starts with --, and the command is not in a profile`);
  }
  const option = OPTIONS.find(({ long, short }) => flag === `--${long}` || flag === `-${short}`);
  const args = option?.value && rest !== '' ? [`--${option.long}=${unquoted(rest)}`] : [flag];
  const { given } = parseArguments(args);
  if (rest !== '' && !option?.value) throw new Failure(`${flag} takes no value; write one option a line`);
  const banned = given.find(({ name }) => NOT_IN_A_PROFILE.includes(name));
  if (banned) throw new Failure(`--${banned.name} belongs on the command line, and not in a profile`);
  const why = option?.value ? doubtOf(rest, option) : undefined;
  return given.map((each) => ({ ...each, doubt: why === undefined ? undefined : { line, why } }));
}

function unquoted(value: string): string {
  return /^'([^']*)'$/.exec(value)?.[1] ?? value;
}

/** Turns the inputs of action.yml into pipewatch's arguments. No shell reads them on the way. */
import { writeSync } from 'node:fs';
import { OPTIONS, type OptionDefinition } from '../cli/definitions.ts';
import { causeOf, Failure } from '../failure.ts';
import { errorAnnotation } from '../text.ts';

/** Each option is an input of its own name, except that in a workflow a script is called `run`. */
const OPTIONS_BY_INPUT = new Map(
  OPTIONS.filter(({ long }) => !['help', 'version', 'no-pty'].includes(long)).map((option) => [
    option.long === 'shell' ? 'run' : option.long,
    option,
  ]),
);

const STEP_SCRIPTS = ['shell', 'then'];

export const INPUTS = ['command', 'working-directory', ...OPTIONS_BY_INPUT.keys()];

function argumentsOf(input: (name: string) => string): string[] {
  const options = [...OPTIONS_BY_INPUT].flatMap(([name, option]) => argumentsFor(option, input(name)));
  const command = linesOf(input('command'));
  return command.length > 0 ? [...options, '--', ...command] : options;
}

/** Makes this process look as if it had been started from a command line. */
export function takeInputs(): void {
  const { env } = process;
  // A YAML block ends in a line end, which is no part of the value.
  const input = (name: string): string => (env[`INPUT_${name.toUpperCase()}`] ?? '').replace(/[\r\n]+$/, '');
  try {
    process.argv.splice(2, Infinity, ...argumentsOf(input));
    enter(input('working-directory') || '.');
  } catch (error) {
    writeSync(2, `${errorAnnotation(causeOf(error))}\n`);
    process.exit(125);
  }
  for (const name of INPUTS) delete env[`INPUT_${name.toUpperCase()}`];
}

function argumentsFor(option: OptionDefinition, text: string): string[] {
  if (text === '') return [];
  // A plain step ends at its first failing line. cmd.exe runs only one line anyway.
  if (STEP_SCRIPTS.includes(option.long) && process.platform !== 'win32') return [`--${option.long}=set -e; ${text}`];
  if (option.value) return (option.repeatable ? linesOf(text) : [text]).map((value) => `--${option.long}=${value}`);
  if (!/^(?:true|false)$/i.test(text)) throw new Failure(`the input ${option.long} is true or false, not "${text}"`);
  return text.toLowerCase() === 'true' ? [`--${option.long}`] : [];
}

function linesOf(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => line !== '');
}

function enter(folder: string): void {
  try {
    process.chdir(folder);
    process.env.PWD = process.cwd();
  } catch (error) {
    throw new Failure(`cannot enter the working-directory ${folder}: ${causeOf(error)}`);
  }
}

import { parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findCommand, type Lookup } from '../find-command.ts';
import type { Program } from '../tree.ts';

const SHELLS = ['cmd', 'powershell', 'pwsh'];

/** Starts the program in a hidden console, waits for it, and ends with its status. */
const STARTER = `
  const { argv: [file, ...args], verbatim } = JSON.parse(process.argv[2]);
  const options = { stdio: 'inherit', windowsHide: true, windowsVerbatimArguments: verbatim, reject: false };
  require(process.argv[1]).execa(file, args, options).then(({ exitCode }) => process.exit(exitCode ?? 126));
`.replaceAll('\n', '');

/**
 * A detached process has no console. A shell without one gives each of its children a new window, and their output
 * goes there and not to the log. So a second Node is detached in the shell's place, and starts it in the usual way.
 */
export function fitToDetach(program: Program, lookup: Lookup): Program {
  const { name, ext } = parse((findCommand(program.argv[0], lookup) ?? program.argv[0]).toLowerCase());
  if (['.exe', '.com'].includes(ext) && !SHELLS.includes(name)) return program;
  const execa = fileURLToPath(new URL('execa.cjs', import.meta.url));
  return { argv: [process.execPath, '-e', STARTER, '--', execa, JSON.stringify(program)] };
}

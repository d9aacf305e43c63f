/**
 * With `use_pty`, which is the default on Debian and Ubuntu, many versions of sudo take any terminal on their stdout
 * for the user's own, and write the command's output straight to /dev/tty. A pipe they leave alone.
 */
import { poll } from '../clock.ts';
import { attempt } from '../failure.ts';
import type { Notices } from '../messages/catalogue.ts';
import { scriptAt } from '../paths.ts';
import type { Program, Tree } from '../process/tree.ts';

const MOST_WORDS = 32;
const SHELL_SHEBANG = /^#!.*\b(?:ba|da|k|z)?sh\b/;
/** Where a command may start, so that a mention in a comment or a message does not count. */
const SUDO_IN_SCRIPT = /^(?:[^#\n]*(?:[;&|({!]|\b(?:if|then|else|do|exec|time) ))?[ \t]*(?:\/\S*\/)?sudo /m;
const LOOK_EVERY_MS = 100;

/** Whether sudo stands in the command line, or in a shell script that it names. */
export function runsSudo({ argv }: Program): boolean {
  const words = argv.flatMap((argument) => argument.split(/[\s;&|()`'"]+/));
  if (words.some((word) => /^(?:\/.*\/)?sudo$/.test(word))) return true;
  return [...argv, ...words].slice(0, MOST_WORDS).some(isScriptWithSudo);
}

function isScriptWithSudo(path: string): boolean {
  const text = scriptAt(path);
  return text.includes('sudo') && (path.endsWith('.sh') || SHELL_SHEBANG.test(text)) && SUDO_IN_SCRIPT.test(text);
}

/** Warns of a sudo that turns up deeper in the tree. Returns a function that ends the lookout. */
export function lookOutForSudo(tree: Pick<Tree, 'list'>, notices: Notices): () => void {
  let isOver = false;
  const look = (): boolean => {
    if (isOver || !attempt(() => tree.list())?.some(({ name }) => name === 'sudo')) return isOver;
    notices.raise({ code: 'sudo-unwatched' });
    return true;
  };
  void poll(look, { everyMs: LOOK_EVERY_MS, stretchToMs: Infinity });
  return () => {
    isOver = true;
  };
}

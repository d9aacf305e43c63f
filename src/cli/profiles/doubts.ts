/** No shell reads a profile, so what a shell would have taken away becomes part of the value, and the rule is dead. */
import { OPTIONS, type OptionDefinition } from '../definitions.ts';

const QUOTES = `'"‘’“”`;
const INVISIBLE = /[\u00a0\u2007\u202f\u200b-\u200d\u2060\ufeff]/;

/** Why a value, as it is written after its option, was probably meant otherwise. */
export function doubtOf(written: string, { value: kind, completion }: OptionDefinition): string | undefined {
  if (INVISIBLE.test(written)) return 'it has a no-break space or another invisible character; type it again';
  if (/^\s|^=\s/.test(written)) return 'the value starts with what follows the option; write one blank or one = there';
  // Single quotes say that all between them is meant. A condition has a parser that refuses such mistakes.
  if (/^'[^']*'$/.test(written) || kind === 'condition' || kind === 'test') return undefined;
  const isWrapped = QUOTES.includes(written.charAt(0)) && QUOTES.includes(written.slice(-1));
  if (kind === 'script')
    return /^"[^"]*"$/.test(written) ? 'the shell takes all in the quotes for one word' : undefined;

  const cure = 'if it is meant, put the whole value in single quotes';
  if (/\s#|^(['"]).*\1#/.test(written))
    return `the comment is part of the value; give it a line of its own, or ${cure}`;
  if (written.split(/\s+/).slice(1).some(isFlag)) {
    return `the second option is part of the value; give it a line of its own, or ${cure}`;
  }
  if (/\s--\s+\.?\/|['"]\s+--\s/.test(written)) return `the command is part of the value; leave it out, or ${cure}`;
  if (isWrapped || hasLoneQuote(written)) return `the quotes are part of the value; leave them out, or ${cure}`;
  if (completion === 'file' && /^~\/|\$\{?[a-z_]/i.test(written))
    return `no shell expands it; write the path out, or ${cure}`;
  return undefined;
}

function isFlag(word: string): boolean {
  const letters = /^-([a-z]{1,2})$/i.exec(word)?.[1];
  const areShortFlags = letters && [...letters].every((letter) => OPTIONS.some(({ short }) => short === letter));
  return /^--[a-z]{3}/.test(word) || Boolean(areShortFlags);
}

/** A quote at either end that has no partner, as in `'FATAL`. Those of `"loss": 5` are a pair. */
function hasLoneQuote(text: string): boolean {
  const quotes = [...text].filter((character) => QUOTES.includes(character));
  return quotes.length % 2 === 1 && (QUOTES.includes(text.charAt(0)) || QUOTES.includes(text.slice(-1)));
}

/** What part a line could have in a table, by its shape. */
import { remembered } from '../../memory.ts';
import { withoutProgressBar } from '../../tokens/cells.ts';
import type { Shape } from '../../tokens/shape.ts';
import { isSentence } from '../prose.ts';

export interface LineKind {
  /** It is blank, or a rule such as `-----`. */
  isEmpty: boolean;
  mayBeHeader: boolean;
  /** It may be a header, or has no number. */
  isText: boolean;
  mayBeRow: boolean;
  /**
   * It starts with a word that is no tag before numbers, as `Pair | 0.5` and `Loop time of 2` do, but not
   * `restarted: 30`.
   */
  startsWithWord: boolean;
  /** It is one number, or has two in a row and no word before them. */
  isNumbers: boolean;
}

/** A label with its number, a fraction in a field of its own, or two numbers in a row. */
const HAS_VALUE = / = |(?:= ?|: )0(?:,? |$)|: t$|(?:^|[\s=:,;|'"])0\.0|(?:^| )0 0(?: |$)/;
/** A number starts the line or a field, or follows another. */
const HAS_CELL = /(?:^|[,;|│\t]) *["'(]?(?:0|\*\*)|[0*-]\S?\s+\(?[0*]|0-00|0\.0 t|t 0\.0|0 \S+ 0[.e]0/;
/** As `100/100 - 9s - loss: 0.5`. */
const ENDS_IN_LABEL = /\p{L}[=:] ?0(?:[.e]0)?\W{0,3}$/u;
const CLOCK_OR_DATE = /0([:/-])0\1(?:0[.,]0|0)/g;
/** As `[  12.345]` and `(PID 0.1)`. */
const IN_BRACKETS = /\[[^[\]]{0,40}\]|\([^()]{0,40}\)/g;

export const kindOf = remembered(({ text, formats }: Shape): LineKind => {
  const withoutClocks = withoutProgressBar(text).replace(CLOCK_OR_DATE, 't');
  const mayBeHeader =
    /\p{L}/u.test(text) && !isSentence(text) && !HAS_VALUE.test(withoutClocks.replace(IN_BRACKETS, '_'));
  return {
    isEmpty: !/[\p{L}\d]/u.test(text),
    mayBeHeader,
    isText: mayBeHeader || formats.length === 0,
    mayBeRow: formats.length > 0 && HAS_CELL.test(withoutClocks) && !ENDS_IN_LABEL.test(withoutClocks),
    startsWithWord: /^ *\p{L}{3,}(?: +[^\s0]|: 0\.0 \p{L})/u.test(text),
    isNumbers: formats.length > 0 && /^[^\p{L}[]*?0[\s,;|]+\(?0|^0\.0$/u.test(withoutClocks),
  };
});

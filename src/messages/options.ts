/** For options that are valid, but probably not what their author meant. */
import { proposing, quoteForShell, quoteLine, quotePattern } from '../text.ts';
import { hint, type Message, type Texts, warning } from './message.ts';

type AboutPattern = Texts<'option' | 'pattern'> & { fix: string | undefined };

function aboutPattern(advice: string): Message<AboutPattern> {
  return warning(({ option, pattern, fix }) => `--${option} ${quotePattern(pattern)}: ${advice}${proposing(fix)}`);
}

export const OPTION_MESSAGES = {
  'escaped-operator': aboutPattern(
    'a backslash makes an operator plain text, as in grep -E; for the operator, leave it out',
  ),
  'unclosed-class': aboutPattern('the brackets around a class such as [:digit:] are not closed; add a ]'),
  'word-in-brackets': aboutPattern('a word in brackets matches any one of its letters; for the word, escape them'),
  'empty-alternative': aboutPattern(
    'an empty alternative lets it match without any text; is a shell variable unset? If not, fill it or remove it',
  ),
  'colour-in-pattern': aboutPattern('a line is matched without its colours; leave them out'),
  'line-end-in-pattern': aboutPattern(
    'it needs a line end, but each line is matched alone and without one; use $ for the end',
  ),
  'anchor-inside': aboutPattern('no text can come before ^ or after $; for the character itself, escape it'),
  'shell-star': aboutPattern('a star repeats the letter before it; for any text, write .*'),
  'text-in-parentheses': aboutPattern('brackets make a group, as in grep -E; for the characters, escape them'),
  'trailing-blanks': aboutPattern('a line would match but for its trailing blanks; allow them before the $'),
  'shell-in-profile': warning(
    ({ place, line, why }: Texts<'place' | 'line' | 'why'>) => `${place}: in ${quoteLine(line)}, ${why}`,
  ),
  'slashes-in-pattern': warning(
    ({ pattern }: AboutPattern) =>
      `the slashes in ${pattern} are matched as text; leave them out unless the line has them`,
  ),

  'impossible-tests': warning(({ tests, sharedGroup }: { tests: string[]; sharedGroup: string | undefined }) => {
    const fix = sharedGroup
      ? `every test applies to every pattern with the group ${sharedGroup}, so give each pattern a group of its own name`
      : 'all tests must hold at once; for either one, use a condition with or';
    return `no number can pass --when ${tests.map(quotePattern).join(' and ')}; ${fix}`;
  }),
  'separate-tests': warning(
    ({ fix }: Texts<'fix'>) =>
      `any one of the --until patterns stops the run; to wait until all their tests hold, write ${fix}`,
  ),
  'uncounted-failures': hint(
    ({ fix }: Texts<'fix'>) =>
      `--count does not count --fail-on lines, so the first fails the run; to count them, write ${fix} instead`,
  ),
  'unread-groups': hint(
    ({ fix }: Texts<'fix'>) =>
      `no condition reads the groups of this --track; for one group to name the other, write --track ${quotePattern(fix)}`,
  ),
  'spread-without-window': warning(
    ({ call }: Texts<'call'>) =>
      `${call} is 0 at the first sample, which would end the run; give it a window, as in spread(x, 100)`,
  ),
  'duration-as-unit': warning(
    ({ written, seconds }: { written: string; seconds: number }) =>
      `${written} is a duration, so it means ${seconds}; printed units are not converted, so leave the unit out to compare with what is printed`,
  ),
  'expect-untested': warning(
    () =>
      '--expect is tested at the end, and a --file has none; add --until, --stop-if or --pid, or read a finished file with < FILE',
  ),

  'log-as-command': hint(
    ({ path }: Texts<'path'>) =>
      `to read a file that is finished, write < ${quoteForShell(path)}; to follow one, write --file ${quoteForShell(path)}`,
  ),
  'options-after-command': warning(
    ({ fix }: Texts<'fix'>) =>
      `options after the command go to the command, and -- before it says that this is meant; if they are for pipewatch, run: ${fix}`,
  ),
  'stop-needs': hint(({ advice }: Texts<'advice'>) => `to stop cleanly, ${advice}`),
  'plot-not-svg': hint(() => '--plot always writes SVG; end its name in .svg'),
};

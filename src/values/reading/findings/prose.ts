/** How sentences differ from headers and labels. Logs are in English nearly always. */

export const DATE_WORD = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
export const LOG_LEVEL = '(?:TRACE|DEBUG|INFO|NOTICE|WARNING|WARN|ERROR|FATAL)';
const LITTLE_WORD = '(?:the|of|and|is|are|was|were|has|have|with|for|not|will|be|by)';
const HAS_LITTLE_WORD = new RegExp(`(?:^| )${LITTLE_WORD}(?: |$)`, 'i');
const OPEN_ENDED = new RegExp(`(?:^| )(?:${LITTLE_WORD}|to|in|on|at|from|after|than|using)$|^(?:of|and|to) `, 'i');
const LIKE_A_MESSAGE =
  /^\W*\p{L}+ing \p{Ll}|^\p{Lu}\p{Ll}+(?: \p{Ll}+)+$|[:.!]$|(?:^| )(?:\p{Ll}{3,}(?:ing|ed)|done|ok|written|ready)(?: |$)/u;

/** No header has such a word for a heading. */
export function hasLittleWord(text: string): boolean {
  return HAS_LITTLE_WORD.test(text);
}

/** Several words with single blanks and no delimiter, among them one that no header has. */
export function isSentence(line: string): boolean {
  return hasLittleWord(line) && !/\S {2}|[\t,;|]/.test(line) && line.trim().split(' ', 6).length > 5;
}

/** As `Reading field p`, `checkpoint saved` or `mesh ready:`. A header might look so too. */
export function isLikeMessage(text: string): boolean {
  return LIKE_A_MESSAGE.test(text) && !startsWithCounter(text);
}

/** As `Rank Errors`, which is likelier to be a header than a message. */
export function isInTitleCase(text: string): boolean {
  return text.split(' ').every((word) => /^\p{Lu}\p{Ll}/u.test(word));
}

/** As `Step Temp`. Such a line is a header by itself, and never a message or the lower line of another. */
export function startsWithCounter(text: string): boolean {
  return /^\W*(?:step|it|iter|iteration|cycle|epoch|n|no|nr)\b/i.test(text);
}

/** As `restarting from step 200`, after which a table may count from an earlier step. */
export function tellsOfRestart(text: string): boolean {
  return /restart(?:ing|ed| from)|resum|restor|reload|roll\w* ?back/i.test(text);
}

/** As `reduced to`, which is a piece of a sentence and not a thing's name. */
export function isOpenEnded(name: string): boolean {
  return OPEN_ENDED.test(name);
}

/** How sentences differ from headers and labels. Logs are in English nearly always. */

const LITTLE_WORD = '(?:the|of|and|is|are|was|were|has|have|with|for|not|will|be|by)';
const HAS_LITTLE_WORD = new RegExp(`(?:^| )${LITTLE_WORD}(?: |$)`, 'i');
const OPEN_ENDED = new RegExp(`(?:^| )(?:${LITTLE_WORD}|to|in|on|at|from|after|than|using)$|^(?:of|and|to) `, 'i');
const LIKE_A_MESSAGE = /^(?:\p{L}+ing \p{Ll}|\p{Lu}\p{Ll}+(?: \p{Ll}+)+$)|[:.!]$/u;
const PROSE_START = / *(?:(?![iI][nN][fF]|[qsQS]?[nN][aA][nN])[a-zA-Z]{2}|[\r\n]|$)/y;

/** No header has such a word for a heading. */
export function hasLittleWord(text: string): boolean {
  return HAS_LITTLE_WORD.test(text);
}

/** Several words with single blanks and no delimiter, among them one that no header has. */
export function isSentence(line: string): boolean {
  return hasLittleWord(line) && !/\S {2}|[\t,;|]/.test(line) && line.trim().split(' ', 6).length > 5;
}

/** As `Reading field p` or `mesh ready:`. A header might look so too. */
export function isLikeMessage(text: string): boolean {
  return LIKE_A_MESSAGE.test(text);
}

/** As `reduced to`, which is a piece of a sentence and not a thing's name. */
export function isOpenEnded(name: string): boolean {
  return OPEN_ENDED.test(name);
}

/** Whether the line that starts here is blank, or starts with two letters that cannot start a number. */
export function startsLikeProse(text: string, lineStart: number): boolean {
  PROSE_START.lastIndex = lineStart;
  return PROSE_START.test(text);
}

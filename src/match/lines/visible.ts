export const ESC = 0x1b;

/** Every character that can make the text a person sees differ from the text that was written. */
export const HIDING_CHARACTERS = ['\x1b', '\0', '\x07', '\b'];

const INVISIBLE = new RegExp(
  [
    /\x1b\[[0-?]*[ -/]*[@-~]\x0f?/, // colours and modes; some terminals' reset ends in a shift-in
    /\x1b[\]PX^_][^\x07\x1b]*(?:\x07|\x1b\\)/, // titles and hyperlinks
    /\x1b[ -/]*[0-~]/, // character sets and the rest
    /[\x1b\0\x07]/,
  ]
    .map((part) => part.source)
    .join('|'),
  'g',
);
const UNFINISHED_ESCAPE = /\x1b(?:\[[0-?]*[ -/]*|[\]PX^_][^\x07\x1b]*\x1b?|[ -/]*)$/;

/** The text without terminal escapes or a byte-order mark. Moves of the cursor are for a `ScreenRow` to carry out. */
export function withoutEscapes(written: string): string {
  return written.replace(INVISIBLE, '').replace(/^\ufeff/, '');
}

export function withoutUnfinishedEscape(written: string): string {
  return written.replace(UNFINISHED_ESCAPE, '');
}

import { type Reading, readNumberAt } from '../numbers.ts';
import { nameSource } from './names.ts';
import { knownUnitAt } from './units.ts';

/** These would make the name the end of a longer one: val_loss, train/loss, train.loss, or the option --loss. */
export const PART_OF_NAME = String.raw`[\p{L}\p{N}_/\\.@$-]`;
export const SEPARATOR = String.raw`(?:["']?\s*[=:]\s*["']?|\s+)`;
const LOG_LEVEL = /^(?:trace|debug|info|notice|warn|warning|error|fatal)$/i;
const WORD_BEFORE = /(?<=(?:^|[\s"'([{,;|])(\p{L}+) )/uy;

/** One place in a line where a name is followed by a number. */
export interface Labelled {
  reading: Reading;
  printed: string;
  /** The word just before the name, as in `kinetic energy`. Empty if there is none. */
  qualifier: string;
  /** Only blanks lie between the name and the number. */
  isBare: boolean;
}

/** Finds one name's label in lines: `loss=0.5`, `loss: 0.5`, `"loss": 0.5` or `loss 0.5`. */
export class Label {
  private readonly start: RegExp;
  private readonly alone: RegExp;

  constructor(name: string, ignoreCase: boolean) {
    const flags = ignoreCase ? 'iu' : 'u';
    // The name comes first, since V8 finds a literal start much faster than a lookbehind.
    const source = nameSource(name);
    this.start = new RegExp(`${source}(?<!${PART_OF_NAME}${source})${SEPARATOR}`, `g${flags}`);
    this.alone = new RegExp(
      `${source}(?<!${PART_OF_NAME}${source})(?![\\p{L}\\p{N}_]|${SEPARATOR}[+-]?\\.?\\d[\\d.e+-]*(?:\\s|,\\s|$))`,
      flags,
    );
  }

  /** Whether the line has the whole name with no plain number after it, as a header would. */
  standsAloneIn(line: string): boolean {
    return this.alone.test(line);
  }

  /** Every place where it has a number. */
  findIn(line: string): Labelled[] {
    const { start } = this;
    const places: Labelled[] = [];
    start.lastIndex = 0;
    for (let found = start.exec(line); found; found = start.exec(line)) {
      const at = start.lastIndex;
      const reading = readNumberAt(line, at);
      if (!reading) continue;
      if (!reading.unit && line[reading.end] === ' ') reading.unit = knownUnitAt(line, reading.end + 1) ?? '';
      const isBare = !found[0].includes('=') && !found[0].includes(':');
      places.push({ reading, printed: line.slice(at, reading.end), qualifier: qualifierAt(line, found.index), isBare });
    }
    return places;
  }
}

function qualifierAt(line: string, at: number): string {
  if (at < 2 || line[at - 1] !== ' ') return '';
  WORD_BEFORE.lastIndex = at;
  const word = WORD_BEFORE.exec(line)?.[1];
  return !word || LOG_LEVEL.test(word) || knownUnitAt(word, 0) === word ? '' : word;
}

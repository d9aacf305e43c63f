import { PLAIN_FRACTION, PLAIN_NUMBER } from '../../../numbers.ts';
import { copyOf } from '../../../text.ts';
import { escaped } from '../../names.ts';
import { Memory } from '../memory.ts';
import { Line } from './line.ts';
import { FRACTION, piecesOf, type Shape, shapeOf, WHOLE } from './shape.ts';

/** To compile a pattern costs as much as cutting dozens of lines, so a rare shape gets none. */
const USES_BEFORE_PATTERN = 6;
const MAX_NUMBERS_IN_PATTERN = 500;
const MAX_EXPECTED = 4;
const ANYTHING_ELSE = '(?!)';

/** A shape that has come before. */
interface Known {
  shape: Shape;
  uses: number;
  /** Matches lines of this shape only, and captures their numbers. */
  pattern: RegExp | undefined;
}

const knownShapes = new Memory<string, Known>();
const followers = new Memory<Known, Known[]>();

/** Cuts one source's lines. A shape mostly follows the same shape as last time, so that is tried first. */
export class Cutter {
  private last: Known = { shape: shapeOf(['']), uses: 0, pattern: undefined };

  private ahead: Line | undefined;

  /** For a line that will be cut soon. */
  peek(text: string): Line {
    this.ahead = this.cutAnew(text);
    return this.ahead;
  }

  cut(text: string): Line {
    const { ahead } = this;
    if (ahead?.text !== text) return this.cutAnew(text);
    this.ahead = undefined;
    return ahead;
  }

  private cutAnew(text: string): Line {
    const expected = followers.get(this.last) ?? followers.keep(this.last, []);
    for (const known of expected) {
      const numbers = known.pattern?.exec(text);
      if (!numbers) continue;
      this.last = known;
      return new Line(text, known.shape, numbers);
    }
    const pieces = piecesOf(text);
    const shape = shapeOf(pieces);
    this.last = knownShapes.get(shape.text) ?? this.learn(text);
    if (++this.last.uses === USES_BEFORE_PATTERN) this.last.pattern = patternOf(this.last.shape);
    if (this.last.pattern && !expected.includes(this.last) && expected.unshift(this.last) > MAX_EXPECTED)
      expected.pop();
    return new Line(text, this.last.shape, [text, ...pieces.filter((_, at) => at % 2 === 1)]);
  }

  private learn(text: string): Known {
    const shape = shapeOf(piecesOf(copyOf(text)));
    return knownShapes.keep(shape.text, { shape, uses: 0, pattern: undefined });
  }
}

/** It takes only the usual ways to write a number. A line with any other, such as `nan`, is cut in the plain way. */
function patternOf({ texts, formats, isBare }: Shape): RegExp | undefined {
  if (formats.length > MAX_NUMBERS_IN_PATTERN) return undefined;
  // A minus or a point in front of one number could be part of the next that comes in its place.
  if (
    texts.some(
      (text, at) => at < formats.length && /(?:^|[^\p{L}\d])[-+.]$/u.test(text) && (at === 0 || text.length > 1),
    )
  )
    return undefined;
  if (isBare) {
    const gaps = texts.map((text) => (text === ' ' ? ' +' : text ? ` *${escaped(text)} *` : ' *'));
    return new RegExp(`^${gaps.join(`(-?${PLAIN_NUMBER})`)}$`);
  }
  const parts = texts.map((text, at) => {
    const format = formats[at];
    const padded = text === ' ' && at > 0 ? ' +' : escaped(text).replace(/^ /, at > 0 ? ' +' : ' ');
    if (format === undefined) return padded;
    // Only where a minus could be nothing but a sign may it come and go.
    const sign = format.startsWith('-') ? '-' : /[\s=:,;|"'<>]$/.test(text) || (at === 0 && !text) ? '-?' : '';
    const digits = format === WHOLE ? String.raw`\d+` : format.endsWith(FRACTION) ? PLAIN_FRACTION : ANYTHING_ELSE;
    return `${padded.replace(/ $/, ' +')}(${sign}${digits})`;
  });
  return new RegExp(`^${parts.join('')}$`);
}

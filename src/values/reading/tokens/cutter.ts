import { copyOf } from '../../../text.ts';
import { TextMemory } from '../memory.ts';
import { Line } from './line.ts';
import { sourceOf } from './pattern.ts';
import { piecesOf, type Shape, shapeOf } from './shape.ts';

/** To compile a pattern costs as much as cutting dozens of lines, so a rare shape gets none. */
const USES_BEFORE_PATTERN = 6;
const MAX_EXPECTED = 4;
const MAX_CHARACTERS = 500_000;

/** A shape that has come before. */
interface Known {
  shape: Shape;
  uses: number;
  /** Matches lines of this shape only, and captures their numbers. */
  pattern: RegExp | undefined;
  /** The shapes that have come after it, the latest first. */
  followers: Known[];
}

/** A forgotten shape lets go of its followers, or one could keep a whole chain of them alive. */
const knownShapes = new TextMemory<Known>(MAX_CHARACTERS, ({ followers }) => followers.splice(0));

/** Cuts one source's lines. A shape mostly follows the same shape as last time, so that is tried first. */
export class Cutter {
  private last: Known = { shape: shapeOf(['']), uses: 0, pattern: undefined, followers: [] };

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
    const expected = this.last.followers;
    for (const known of expected) {
      const numbers = known.pattern?.exec(text);
      if (!numbers) continue;
      this.last = known;
      return new Line(text, known.shape, numbers);
    }
    const pieces = piecesOf(text);
    const shape = shapeOf(pieces);
    this.last = knownShapes.get(keyOf(shape)) ?? this.learn(text);
    if (++this.last.uses === USES_BEFORE_PATTERN) this.last.pattern = patternOf(this.last.shape);
    if (this.last.pattern && !expected.includes(this.last) && expected.unshift(this.last) > MAX_EXPECTED)
      expected.pop();
    return new Line(text, this.last.shape, [text, ...pieces.filter((_, at) => at % 2 === 1)]);
  }

  private learn(text: string): Known {
    const shape = shapeOf(piecesOf(copyOf(text)));
    return knownShapes.keep(keyOf(shape), { shape, uses: 0, pattern: undefined, followers: [] });
  }
}

function patternOf(shape: Shape): RegExp | undefined {
  const source = sourceOf(shape, () => true);
  return source === undefined ? undefined : new RegExp(`^${source}$`);
}

/** The text alone does not tell the word `x[0]` from `x[-5]`. */
function keyOf({ text, starts }: Shape): string {
  return `${starts.length} ${text}`;
}

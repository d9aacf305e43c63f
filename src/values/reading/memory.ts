/**
 * The reader's one means of speed. A log has few kinds of line, so what was worked out for one is kept and used again.
 * Nothing here may change what is read: a test reads the same text with `Memory.prototype.get` switched off.
 */
import { copyOf } from '../../text.ts';

/** A longer text is worked out afresh each time. */
const LONGEST_TEXT = 8000;
const MAX_CHARACTERS = 500_000;

/** Keeps a result for a text or for an object, in a fixed amount of memory. */
export class Memory<Key extends string | object, Result> {
  private readonly byText = new Map<string, Result>();
  private readonly byObject = new WeakMap<object, Result>();
  private readonly maxCharacters: number;
  private characters = 0;
  private lastKey: Key | undefined;
  private lastResult: Result | undefined;

  constructor(maxCharacters = MAX_CHARACTERS) {
    this.maxCharacters = maxCharacters;
  }

  get(key: Key): Result | undefined {
    if (key !== this.lastKey) {
      this.lastKey = key;
      this.lastResult = typeof key === 'string' ? this.byText.get(key) : this.byObject.get(key);
    }
    return this.lastResult;
  }

  /** Returns the result. */
  keep(key: Key, result: Result): Result {
    this.lastKey = key;
    this.lastResult = result;
    if (typeof key !== 'string') this.byObject.set(key, result);
    else if (key.length <= LONGEST_TEXT) {
      this.characters += key.length;
      if (this.characters > this.maxCharacters) {
        this.byText.clear();
        this.characters = key.length;
      }
      this.byText.set(copyOf(key), result);
    }
    return result;
  }
}

/** For a function whose result depends on its argument alone. */
export function remembered<Key extends string | object, Result>(workOut: (key: Key) => Result): (key: Key) => Result {
  const memory = new Memory<Key, Result>();
  return (key) => memory.get(key) ?? memory.keep(key, workOut(key));
}

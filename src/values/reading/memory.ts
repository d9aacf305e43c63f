/**
 * The reader's one means of speed. A log has few kinds of line, so what was worked out for one is kept and used again.
 * Nothing here may change what is read: a test reads the same text with both `get` methods switched off.
 */
import { copyOf } from '../../text.ts';

/** A longer text is worked out afresh each time. */
const LONGEST_TEXT = 8000;

/** Keeps a result for each of the latest texts, in a fixed amount of memory. */
export class TextMemory<Result> {
  private readonly results = new Map<string, Result>();
  private readonly maxCharacters: number;
  private readonly onForget: ((result: Result) => void) | undefined;
  private characters = 0;

  constructor(maxCharacters: number, onForget?: (result: Result) => void) {
    this.maxCharacters = maxCharacters;
    this.onForget = onForget;
  }

  get(text: string): Result | undefined {
    return this.results.get(text);
  }

  /** Returns the result. */
  keep(text: string, result: Result): Result {
    if (text.length > LONGEST_TEXT) return result;
    this.characters += text.length;
    if (this.characters > this.maxCharacters) {
      if (this.onForget) this.results.forEach(this.onForget);
      this.results.clear();
      this.characters = text.length;
    }
    this.results.set(copyOf(text), result);
    return result;
  }
}

/** Keeps a result for as long as its object lives. */
export class Memory<Key extends object, Result> {
  private readonly results = new WeakMap<Key, Result>();
  private lastKey: Key | undefined;
  private lastResult: Result | undefined;

  get(key: Key): Result | undefined {
    if (key !== this.lastKey) {
      this.lastKey = key;
      this.lastResult = this.results.get(key);
    }
    return this.lastResult;
  }

  /** Returns the result. */
  keep(key: Key, result: Result): Result {
    this.lastKey = key;
    this.lastResult = result;
    this.results.set(key, result);
    return result;
  }
}

/** For a function whose result depends on its argument alone. */
export function remembered<Key extends object, Result>(workOut: (key: Key) => Result): (key: Key) => Result {
  const memory = new Memory<Key, Result>();
  return (key) => memory.get(key) ?? memory.keep(key, workOut(key));
}

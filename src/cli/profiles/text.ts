import { isUtf8 } from 'node:buffer';
import { Failure } from '../../failure.ts';
import { readUpTo } from '../../paths.ts';

const MAX_BYTES = 64 * 1024;

/** A profile's text, as any editor may have saved it. */
export function readProfileText(path: string): string {
  const bytes = readUpTo(path, MAX_BYTES);
  if (!bytes) throw new Failure('it is larger than 64 KiB; is it a log?');
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** A profile starts with an ASCII character, so UTF-16 shows even without its mark. */
function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

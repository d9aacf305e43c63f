import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { Failure } from '../../failure.ts';

const MAX_BYTES = 64 * 1024;

/** A profile's text, as any editor may have saved it. The file may be a pipe, or have no end. */
export function readProfileText(path: string): string {
  const bytes = Buffer.alloc(MAX_BYTES + 1);
  const fd = openSync(path, 'r');
  let length = 0;
  try {
    for (let count = -1; count !== 0 && length < bytes.length; length += count) {
      count = readSync(fd, bytes, length, bytes.length - length, null);
    }
  } finally {
    closeSync(fd);
  }
  if (length > MAX_BYTES) throw new Failure('it is larger than 64 KiB; is it a log?');
  return new TextDecoder(encodingOf(bytes.subarray(0, length))).decode(bytes.subarray(0, length));
}

/** A profile starts with an ASCII character, so UTF-16 shows even without its mark. */
function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

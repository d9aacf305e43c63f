import { isUtf8 } from 'node:buffer';
import { type Encoding, UTF8_OR_WINDOWS_1252, UTF16BE, UTF16LE } from './encoding.ts';
import { ESCAPED_MOVE } from './moves.ts';

const SAMPLE_BYTES = 1024;
const UNUSUAL_CONTROL = /[\0-\x06\x0e-\x1a\x1c-\x1f]/;
/** A move of the cursor also ends the sample, since a spinner may never write a line end. */
const LINE_END_OR_MOVE = new RegExp(String.raw`[\r\n]|(?<=[ -~])\x08|(?=\x1b\[)${ESCAPED_MOVE}`);
/** Latin, Greek, Cyrillic, Hebrew and Arabic have a high byte that 8-bit text never contains. */
const ALPHABETIC = /[\0-\u06ff]/g;

/**
 * Tells the encoding from the start of a stream, or returns undefined if that takes more bytes.
 * It looks no further than the end of the first line, so how much has arrived never changes the answer.
 */
export function sniff(head: Buffer): Encoding | undefined {
  const start = head.toString('latin1', 0, SAMPLE_BYTES);
  const stop = start.search(LINE_END_OR_MOVE);
  const isTelling = stop > 0 || start[stop] === '\x1b';
  if (isTelling && !UNUSUAL_CONTROL.test(start.slice(0, stop)) && isUtf8(head.subarray(0, stop))) {
    return UTF8_OR_WINDOWS_1252;
  }
  const lineEnd = start.search(/[\r\n]/);
  // In UTF-16 the line end is half of a code unit, and the other half is the best evidence.
  const sampleBytes = lineEnd < 0 ? SAMPLE_BYTES : lineEnd + 2 - (lineEnd % 2);
  return head.length < sampleBytes ? undefined : guess(head.subarray(0, sampleBytes));
}

/** The best answer for these bytes alone. */
export function guess(sample: Buffer): Encoding {
  const pairs = sample.subarray(0, sample.length - (sample.length % 2));
  return [UTF16LE, UTF16BE].find((encoding) => readsWellAs(encoding, pairs)) ?? UTF8_OR_WINDOWS_1252;
}

/** Strict, because binary data taken for UTF-16 would hide every later line. */
function readsWellAs(encoding: Encoding, sample: Buffer): boolean {
  const text = encoding.toUnits(sample);
  if (UNUSUAL_CONTROL.test(text)) return false;
  if (text.startsWith('\ufeff')) return true;
  const body = text.replace(/[\r\n]$/, '');
  const mostlyAlphabetic = (body.match(ALPHABETIC)?.length ?? 0) > body.length / 2;
  if (body === text) return mostlyAlphabetic && /[ -~]/.test(text) && text.slice(-1).search(ALPHABETIC) === 0;
  // NUL LF, the big-endian line end, is also how a line of binary data may end.
  return mostlyAlphabetic || encoding === UTF16LE || text.endsWith('\r');
}

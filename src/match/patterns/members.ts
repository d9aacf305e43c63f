import type { Single } from './neighbours.ts';

type Range = [first: number, last: number];

/** All of Unicode, in parts. The cuts keep two surrogates from forming a pair, and give each part one width. */
const STRETCHES = [
  { first: 0, past: 0xdc00, units: 1 },
  { first: 0xdc00, past: 0x10000, units: 1 },
  { first: 0x10000, past: 0x110000, units: 2 },
];
let everyCharacter: string[] | undefined;
const known = new Map<string, Range[]>();

const ASCII = String.fromCharCode(...Array(128).keys());

export function asciiMembersOf(node: Single, ignoreCase: boolean): string[] {
  if (node.type === 'Character' && !ignoreCase) return node.value < 128 ? [String.fromCharCode(node.value)] : [];
  return ASCII.match(new RegExp(sourceOf(node), ignoreCase ? 'gsui' : 'gsu')) ?? [];
}

/** The code points that V8 finds with it. This tries them all, which takes milliseconds. */
export function membersOf(node: Single, ignoreCase: boolean): Range[] {
  // A bound on the repeat keeps V8 from running out of room to backtrack.
  const runs = new RegExp(`${sourceOf(node)}{1,4096}`, ignoreCase ? 'gsui' : 'gsu');
  everyCharacter ??= STRETCHES.map(({ first, past }) => charactersBetween(first, past));
  const ranges =
    known.get(String(runs)) ??
    STRETCHES.flatMap(({ first, units }, stretch) =>
      Array.from(everyCharacter?.[stretch]?.matchAll(runs) ?? [], ({ index, 0: run }): Range => {
        return [first + index / units, first + (index + run.length) / units - 1];
      }),
    );
  known.set(String(runs), ranges);
  return ranges;
}

function sourceOf(node: Single): string {
  return node.type === 'Character' ? `\\u{${node.value.toString(16)}}` : node.raw;
}

function charactersBetween(first: number, past: number): string {
  const bytes = Buffer.alloc(4 * (past - first));
  const units = new DataView(bytes.buffer, bytes.byteOffset);
  let length = 0;
  for (let code = first; code < past; code++) {
    if (code > 0xffff) units.setUint16(2 * length++, 0xd7c0 + (code >> 10), true);
    units.setUint16(2 * length++, code > 0xffff ? 0xdc00 + (code & 0x3ff) : code, true);
  }
  return bytes.toString('utf16le', 0, 2 * length);
}

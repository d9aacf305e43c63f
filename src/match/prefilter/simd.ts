import { hasAddressLimit } from '../../address-limit.ts';
import { attempt } from '../../failure.ts';
import { ESC } from '../lines/visible.ts';
import code from './simd.wat';

/** TypeScript declares this only for browsers. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (code: Buffer) => object;
  Instance: new (module: object, imports: object) => { exports: Loops };
};

interface Loops {
  dropColours(from: number, end: number, to: number, list: number): [end: number, listEnd: number];
  findFingerprint(at: number, end: number, tables: number): number;
}

export const MOST_BYTES = 1024 * 1024;
const PAGE_BYTES = 64 * 1024;
const PADDING = 64;
/** Where things lie in the memory. A colour has 3 bytes at least, and takes 8 in the list. */
const TABLES = 16;
const PLAIN = 128;
const WRITTEN = PLAIN + PADDING;
const COLOURS = WRITTEN + MOST_BYTES + PADDING;
const PAGES = Math.ceil((COLOURS + 3 * MOST_BYTES) / PAGE_BYTES);

let started: { simd: Simd | undefined } | undefined;

/** Undefined where WebAssembly cannot be used. There is one for all searches, so each must end before the next begins. */
export function sharedSimd(): Simd | undefined {
  // WebAssembly reserves 10 GB of addresses. A batch system that limits them may count those against the whole job.
  started ??= { simd: hasAddressLimit() ? undefined : attempt(() => new Simd()) };
  return started.simd;
}

/** Holds one block of text without its colours, and runs the loops of simd.wat on it. */
export class Simd {
  /** The block starts at 0. Zeros follow it. */
  readonly plain: Uint8Array;
  length = 0;
  private readonly loops: Loops;
  private readonly memory: Buffer;
  /** Two places for each colour, as `dropColours` lists them. */
  private readonly colours: Int32Array;
  private listLength = 0;
  private passed = 0;

  constructor() {
    const memory = new WebAssembly.Memory({ initial: PAGES });
    const module = new WebAssembly.Module(Buffer.from(code, 'base64'));
    this.loops = new WebAssembly.Instance(module, { pipewatch: { memory } }).exports;
    this.memory = Buffer.from(memory.buffer);
    this.plain = new Uint8Array(memory.buffer, PLAIN);
    this.colours = new Int32Array(memory.buffer, COLOURS);
    // The loops read these two, since V8 would build a constant anew in each round.
    this.memory.set([ESC, 0x0f]);
  }

  load(bytes: Buffer): void {
    const { memory } = this;
    let [end, listEnd] = [PLAIN + bytes.length, COLOURS];
    if (bytes.includes(ESC)) {
      const writtenEnd = WRITTEN + bytes.length;
      memory.fill(0, writtenEnd, writtenEnd + PADDING).set(bytes, WRITTEN);
      [end, listEnd] = this.loops.dropColours(WRITTEN, writtenEnd, PLAIN, COLOURS);
    } else memory.set(bytes, PLAIN);
    memory.fill(0, end, end + PADDING);
    this.length = end - PLAIN;
    this.listLength = (listEnd - COLOURS) / 4;
    this.passed = 0;
  }

  seek(tables: Uint8Array): void {
    this.memory.set(tables, TABLES);
  }

  /** The next place that fits the tables, or one from `length` on. */
  find(from: number): number {
    return this.loops.findFingerprint(PLAIN + from, PLAIN + this.length, TABLES) - PLAIN;
  }

  /** For the start of a line in the bytes as they were written. Places must be asked for from left to right. */
  toPlain(written: number): number {
    while (this.passed < this.listLength && (this.colours[this.passed + 1] as number) <= WRITTEN + written)
      this.passed += 2;
    return written - this.dropped;
  }

  toWritten(plain: number): number {
    while (this.passed < this.listLength && (this.colours[this.passed] as number) <= PLAIN + plain) this.passed += 2;
    return plain + this.dropped;
  }

  /** How many bytes the colours had that have been passed. */
  private get dropped(): number {
    const { colours, passed } = this;
    return passed === 0 ? 0 : (colours[passed - 1] as number) - WRITTEN - ((colours[passed - 2] as number) - PLAIN);
  }
}

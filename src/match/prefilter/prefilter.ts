import { isAscii } from 'node:buffer';
import { startOfLineAt } from '../lines/line-ends.ts';
import { hasMove } from '../lines/moves.ts';
import { HIDING_CHARACTERS, withoutEscapes } from '../lines/visible.ts';
import { type Clue, combine, sourceOf } from '../patterns/literals.ts';
import { Fingerprints } from './fingerprints.ts';
import { RareCharacters } from './rare-characters.ts';
import { MOST_BYTES, sharedSimd } from './simd.ts';
import type { Sweep } from './sweep.ts';

/** Gives a position inside the first candidate line at or after `from`, or -1. `from` must only move forward. */
export type CandidateSearch = (from: number) => number;

/** One way to find candidates: by one clue from each pattern. */
interface Strategy {
  pieces: string[];
  inPlainText: RegExp;
  /** An escape might hide anything, so here it makes its line a candidate. */
  amongEscapes: RegExp;
  /** These are fitted to a sample of the log. */
  fitted: { rare?: RareCharacters; fingerprints?: Fingerprints };
  /** Candidates per character, the last time it was used. */
  density: number;
  /** What the search itself costs, in the same unit. */
  searchCost: number;
}

/** Ignoring case, k and s also match the Kelvin sign and the long s. Here they are in UTF-8, GB 18030 and UTF-16. */
const LOOKALIKE_BYTES = ['\xe2\x84\xaa', '\xc5\xbf', '\x81\x30\x97\x37', '\x81\x36\xbf\x32'];
/** As a class, because among alternatives V8 merges the long s with an s, and then finds only the s. */
const LOOKALIKES = [...LOOKALIKE_BYTES, '[\u212a\u017f]'];

/** Less is searched as text, and says little of which clue is rare. */
export const BULK_BYTES = 4096;
/** A look at this many places costs as much as one candidate. A longer piece needs fewer looks. */
const LOOKS_PER_CANDIDATE = 600;
/** A search that skips fewer characters than this for each candidate costs more than it saves. */
const WORTHWHILE_SKIP = 16;
const UNSEARCHED_CHARACTERS = 1024 * 1024;

/**
 * Finds, in a whole block of undecoded text, the few lines that are worth judging.
 * Invariant: it never passes over a line that a pattern matches. Its searches take linear time, or have a time limit.
 */
export class Prefilter {
  private readonly strategies: Strategy[];
  private readonly ignoreCase: boolean;
  private readonly sweep: Sweep | undefined;
  private current: Strategy | undefined;
  private tally = { candidates: 0, characters: 0, skipped: 0 };
  /** For this many more characters, every line of a block is a candidate. */
  private unsearched = 0;
  private bytesSearched = 0;
  private nextSampleAt = 0;

  constructor(patterns: { clues: Clue[]; ignoreCase: boolean }[], sweep?: Sweep) {
    this.ignoreCase = patterns.some((pattern) => pattern.ignoreCase);
    this.sweep = sweep;
    const flags = this.ignoreCase ? 'gi' : 'g';
    const lookalikes = this.ignoreCase ? LOOKALIKES : [];
    const anyOf = (texts: string[]): RegExp => new RegExp([...texts.map(sourceOf), ...lookalikes].join('|'), flags);
    this.strategies = combine(patterns.map((pattern) => pattern.clues)).map((pieces) => ({
      pieces,
      inPlainText: anyOf(pieces),
      amongEscapes: anyOf([...pieces, ...HIDING_CHARACTERS]),
      fitted: {},
      density: 0,
      searchCost: 1 / LOOKS_PER_CANDIDATE / Math.max(1, Math.min(...pieces.map(({ length }) => length - 1))),
    }));
    this.current = this.strategies[0];
  }

  /** How many of these bytes, which are whole lines, hold no candidate. They need not even be turned into text. */
  skippable(bytes: Buffer): number {
    this.refitAfter(bytes.length);
    if (this.lacksRareCharacters(bytes)) return bytes.length;
    const first = this.unsearched > 0 ? 0 : (this.searchInBytes(bytes)?.(0) ?? 0);
    if (first >= 0 && !this.isSweptClear(bytes)) return startOfLineAt(bytes, first);
    this.unsearched = 0;
    return bytes.length;
  }

  /** `bytes` are those of the text, if each character has one. */
  searchIn(text: string, bytes?: Buffer): CandidateSearch {
    if (!this.current || (bytes && this.unsearched > 0)) return (from) => from;
    return (bytes && bytes.length >= BULK_BYTES && this.searchInBytes(bytes)) || searchInText(text, this.current);
  }

  /** For one line, which may be unfinished. Unlike the search of a block, it sees through any escape that is no move. */
  rulesOutLine(line: string): boolean {
    return !hasMove(line) && this.searchIn(withoutEscapes(line))(0) < 0;
  }

  /** Only the log can tell which clue is rare: `residual = ` may be on every line, and `E-1` on none. */
  learn(candidates: number, characters: number, skipped = characters): void {
    const { tally, current } = this;
    if (this.unsearched > 0) {
      this.unsearched -= characters;
      return;
    }
    tally.candidates += candidates;
    tally.characters += characters;
    tally.skipped += skipped;
    if (!current || tally.characters < BULK_BYTES) return;
    current.density = tally.candidates / tally.characters;
    this.tally = { candidates: 0, characters: 0, skipped: 0 };
    this.current = this.strategies.reduce((best, each) => (costOf(each) < costOf(best) ? each : best), current);
    const isFutile = this.current === current && tally.skipped < WORTHWHILE_SKIP * tally.candidates;
    if (isFutile) this.unsearched = UNSEARCHED_CHARACTERS;
  }

  private isSweptClear(bytes: Buffer): boolean {
    if (!this.sweep?.paysAt(this.current?.density ?? 1)) return false;
    return this.sweep.rulesOut(bytes) && !hasControls(bytes) && !this.hasLookalikes(bytes);
  }

  private hasLookalikes(bytes: Buffer): boolean {
    // Their first bytes also start the characters of progress bars, which makes a search for all of one slow.
    const has = (text: string): boolean =>
      [...text].reverse().every((each) => bytes.includes(each.charCodeAt(0))) && bytes.includes(text, 0, 'latin1');
    return this.ignoreCase && !isAscii(bytes) && LOOKALIKE_BYTES.some(has);
  }

  /** A log starts with a banner, so what is rare in it is judged again, ever more seldom. */
  private refitAfter(byteCount: number): void {
    this.bytesSearched += byteCount;
    if (this.bytesSearched < this.nextSampleAt) return;
    this.nextSampleAt = 8 * this.bytesSearched;
    for (const strategy of this.strategies) strategy.fitted = {};
  }

  private lacksRareCharacters(bytes: Buffer): boolean {
    const strategy = this.current;
    if (!strategy) return false;
    strategy.fitted.rare ??= new RareCharacters(strategy.pieces, this.ignoreCase, bytes);
    return strategy.fitted.rare.rulesOut(bytes, (line) => this.rulesOutLine(line));
  }

  private searchInBytes(bytes: Buffer): CandidateSearch | undefined {
    const strategy = this.current;
    const simd = strategy && bytes.length <= MOST_BYTES && sharedSimd();
    if (!simd) return undefined;
    const signs = this.ignoreCase ? [...HIDING_CHARACTERS, ...LOOKALIKE_BYTES] : HIDING_CHARACTERS;
    strategy.fitted.fingerprints ??= new Fingerprints(simd, [...strategy.pieces, ...signs], this.ignoreCase, bytes);
    return strategy.fitted.fingerprints.searchIn(bytes);
  }
}

function costOf({ density, searchCost }: Strategy): number {
  return density + searchCost;
}

/** Those that hide text without an escape. */
function hasControls(bytes: Buffer): boolean {
  return HIDING_CHARACTERS.some((each) => each !== '\x1b' && bytes.includes(each.charCodeAt(0)));
}

function searchInText(text: string, { inPlainText, amongEscapes }: Strategy): CandidateSearch {
  const regex = HIDING_CHARACTERS.some((character) => text.includes(character)) ? amongEscapes : inPlainText;
  return (from) => {
    regex.lastIndex = from;
    return regex.test(text) ? regex.lastIndex - 1 : -1;
  };
}

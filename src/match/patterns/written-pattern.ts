import type { AST } from '@eslint-community/regexpp';
import { attempt, Failure } from '../../failure.ts';
import { proposing } from '../../text.ts';
import { fromBasicGrep } from './basic-grep.ts';
import { type Construct, translate } from './dialect.ts';
import { parse } from './syntax.ts';

export interface Edit {
  /** In the parsed pattern. A node will do. */
  place: { start: number; end: number };
  replace(written: string): string;
}

/** A pattern as its user wrote it, parsed. Advice is given in that spelling. */
export class WrittenPattern {
  readonly text: string;
  readonly syntax: AST.Pattern;
  readonly ignoreCase: boolean;
  private readonly tokens: Construct[];

  constructor(text: string) {
    this.text = text;
    try {
      ({ tokens: this.tokens, ignoreCase: this.ignoreCase } = translate(text));
      this.syntax = parse(sourceOf(this.tokens));
    } catch (error) {
      throw mistakenDialect(text) ?? error;
    }
  }

  /** The text after these edits, which must not overlap. */
  edited(edits: Edit[]): string {
    let [text, pending, at] = ['', '', 0];
    for (const { written, source } of this.tokens) {
      const edit = edits.find(({ place }) => source !== '' && place.start <= at && at < place.end);
      at += source.length;
      pending += written;
      if (edit && at < edit.place.end) continue;
      text += edit ? edit.replace(pending) : pending;
      pending = '';
    }
    return text;
  }
}

/** A pattern that would be refused is no advice. */
export function ifValid(text: string | undefined): string | undefined {
  return text && attempt(() => parse(sourceOf(translate(text).tokens))) && text;
}

function sourceOf(tokens: Construct[]): string {
  return tokens.map(({ source }) => source).join('');
}

/** A better message for a pattern that is refused because it is a shell's or plain grep's. */
function mistakenDialect(text: string): Failure | undefined {
  const starless =
    text.startsWith('*') &&
    proposing(ifValid(text.replace(/^\*+|(?<![.\\])\*+$/g, '').replace(/(?<![.\\])\*+/g, '.*')));
  if (starless) {
    return new Failure(
      `a pattern is a regular expression, and matches anywhere in a line; use -F if the line has stars, or else drop the stars${starless}`,
    );
  }
  const extended = proposing(ifValid(fromBasicGrep(text)));
  return extended ? new Failure(`operators take no backslash here, as in grep -E; write${extended}`) : undefined;
}

/** For numbers that are not read, and conditions that cannot hold. */
import { quotedName, quoteForShell, quoteLine, quotePattern, shortened } from '../text.ts';
import { hint, type Texts, warning } from './message.ts';

interface NoSample {
  name: string;
  /** What its `--track` group captured last. Null if the pattern has not matched, and undefined if there is none. */
  captured?: string | null;
  /** A built-in profile that reads it from this output. */
  profile?: string;
  /** The function of the same name. */
  signature?: string;
  /** A line that has the name, but not as a label or a column. */
  mention?: { line: string; hasDecimalComma: boolean; track: string | undefined } | undefined;
  /** What stood in its place, which was no plain number. */
  text?: string;
  /** It had numbers only before the last `--after`. */
  cameEarly?: boolean;
  similar?: string[];
  others?: string[];
  hasOutput?: boolean;
}

const toReadPart = (name: string): string => `for the first number in that, write ${quotedName(name)}[1]`;

function whyNoSample(facts: NoSample): string {
  const { profile, captured, signature, mention, similar = [], others = [], hasOutput } = facts;
  if (profile) return `; --profile ${profile} reads it from this output`;
  if (captured === null) return ': no line has matched its --track pattern';
  if (captured !== undefined) return `: its --track group captured ${quoteLine(captured)}, which is no number`;
  if (signature) return `; for the function, write ${signature}`;
  if (facts.cameEarly) return ': it came only before --after';
  if (facts.text) return `: its place holds ${quoteLine(facts.text)}; ${toReadPart(facts.name)}`;
  const offer = similar.length > 0 ? `; did you mean ${similar.map(quotedName).join(' or ')}?` : '';
  const list = '--list shows every name';
  if (mention) {
    const stands = `: it stands in ${quoteLine(mention.line)}, but not before a number or over rows of numbers`;
    if (mention.hasDecimalComma)
      return `${stands}; ${list}, or run the command with LC_ALL=C for a decimal point${offer}`;
    if (!offer && mention.track) return `${stands}; to read it, add --track ${quoteForShell(mention.track)}`;
    return `${stands}; ${list}, or read it with --track${offer}`;
  }
  if (offer) return `${offer} ${list}`;
  if (others.length > 0) return `; the output has ${others.map(quotedName).join(', ')}; ${list}`;
  if (hasOutput === undefined) return `; ${list}`;
  return hasOutput ? '; no labelled number or table was found, so read it with --track' : '; there was no output';
}

function whatItNeeds(expression: string): string {
  if (/\b(?:steady|margin) *\(/.test(expression)) {
    return 'the value must vary, settle within the first half of the run, and then give about 50 independent samples';
  }
  if (/\beta *\(/.test(expression)) return 'a pace needs three samples and a second, so an old log has none';
  return `a window must be full, ${expression.includes('/') ? 'and nothing may be divided by zero' : 'so try a smaller n'}`;
}

const SETTING_WORD = /tol|target|thresh|criteri|limit|goal|setting|param|option|config|input/i;

const described = (unit: string): string => (unit ? `the unit ${quoteLine(unit)}` : 'no unit');

export const VALUE_MESSAGES = {
  'no-sample': warning((facts: NoSample) => `${quotedName(facts.name)} has had no sample${whyNoSample(facts)}`, 'name'),
  'name-twice': warning(({ name, line, longer }: Texts<'name' | 'line'> & { longer: string[] }) => {
    const fix = longer.length > 0 ? `write ${longer.map(quotedName).join(' or ')}, or use` : 'pick one with';
    return `${quotedName(name)} stands twice in ${quoteLine(line)}, so that line gives no sample; ${fix} --track`;
  }, 'name'),
  'column-twice': warning(
    ({ name, header }: Texts<'name' | 'header'>) =>
      `${quotedName(name)} heads two columns of ${quoteLine(header)}, so neither is read; pick one with --track`,
    'name',
  ),
  'other-column': warning(
    ({ name, header }: Texts<'name' | 'header'>) =>
      `${quotedName(name)} is read where it came first, and not under ${quoteLine(header)}; to read that, use --track`,
    'name',
  ),
  'other-label': warning((facts: Texts<'name' | 'usual' | 'line' | 'other'> & { track: string | undefined }) => {
    const { name, usual, line, other, track } = facts;
    const all = usual && track ? `; to read them all, add --track ${quoteForShell(track)}` : '';
    const fix = `${other ? `write ${quotedName(other)}` : 'use --track'}${all}`;
    return `${quotedName(name)} is read from ${usual ? `"${usual}"` : 'its column'}, and not from ${quoteLine(line)}; to read that, ${fix}`;
  }, 'name'),
  'other-table': warning(
    ({ name, after }: Texts<'name' | 'after'>) =>
      `${quotedName(name)} is not read from the rows after ${quoteLine(after)}, which seem to be another table's; if they are its rows, pass over that line with --ignore`,
    'name',
  ),
  'in-summary': warning(
    ({ name, line, heading }: Texts<'name' | 'line' | 'heading'>) =>
      `${quotedName(name)} is not read from ${quoteLine(line)}, which seems to sum up earlier samples; if it is a sample, pass over ${quoteLine(heading)} with --ignore`,
    'name',
  ),
  'skipped-row': warning(
    ({ name, line }: Texts<'name' | 'line'>) =>
      `${quotedName(name)} is not read from ${quoteLine(line)}, which did not seem to be a row of its table; if it is one, read the table with --track`,
    'name',
  ),
  'doubtful-sample': warning(
    ({ name, line }: Texts<'name' | 'line'>) =>
      `${quotedName(name)} had a sample from ${quoteLine(line)}, which is unlike its other lines; if that is another value, pass over the line with --ignore`,
    'name',
  ),
  'mixed-lines': warning(
    ({ name, one, other }: Texts<'name' | 'one' | 'other'>) =>
      `${quotedName(name)} gets samples from both ${quoteLine(one)} and ${quoteLine(other)}; if these are different values, pass over one kind of line with --ignore`,
    'name',
  ),
  'more-numbers': hint(
    ({ name, line }: Texts<'name' | 'line'>) =>
      `${quotedName(name)} is the first number after its label in ${quoteLine(line)}; for the second, write ${quotedName(name)}[2]`,
    'name',
  ),

  'other-unit': warning(
    ({ name, first, now }: Texts<'name' | 'first' | 'now'>) =>
      `${name} first had ${described(first)} and now has ${described(now)}; units are not converted, so such samples are not read`,
    'name',
  ),
  'thousands-separator': warning(
    ({ name, text }: Texts<'name' | 'text'>) =>
      `${quoteLine(text)} is no number, so it is not read as ${name}; run the command with LC_ALL=C to drop the comma`,
    'name',
  ),
  'decimal-comma': warning(
    ({ name, text }: Texts<'name' | 'text'>) =>
      `${quoteLine(text)} has a decimal comma, so it is not read as ${name}; run the command with LC_ALL=C`,
    'name',
  ),
  'not-a-number': warning(
    ({ name, text }: Texts<'name' | 'text'>) =>
      `${quoteLine(text)} is no number, so it is not read as ${name}; if a number is in it, write ${quotedName(name)}[1] for the first, or capture only that with --track`,
    'name',
  ),
  'nan-sample': warning(
    ({ name, printed }: Texts<'name' | 'printed'>) =>
      `${quotedName(name)} is ${printed}, for which --stop-if never holds; to stop there, add --fail-if 'abs(${quotedName(name)}) > 1e300'`,
    'name',
  ),
  'mixed-samples': warning(
    ({ name, one, other }: Texts<'name' | 'one' | 'other'>) =>
      `${quotedName(name)} gets samples from both ${quoteLine(one)} and ${quoteLine(other)}, and they are mixed; to judge each file alone, give each a pipewatch of its own`,
  ),
  'too-many-names': hint(
    ({ limit }: { limit: number }) =>
      `--track gives more than ${limit} names; the later ones are kept only if a condition has them`,
  ),

  'no-names': warning(({ isPerStep }: { isPerStep: boolean }) =>
    isPerStep
      ? 'no name has had a sample; with --per-step they come only at a line that matches --step'
      : 'no labelled number or table was found; read the numbers with --track',
  ),
  'list-at-end': hint(
    () => 'the list comes at Ctrl-C or at a --timeout, since a --file may grow; for what it has now, use --list < FILE',
  ),
  'compressed-input': warning(
    ({ source, program }: Texts<'source' | 'program'>) =>
      `${source} is compressed, so its lines cannot be read; run ${program} FILE | pipewatch ...`,
    'program',
  ),
  'first-sample': {
    ...warning(
      ({ name, line }: Texts<'name' | 'line'>) =>
        `the first sample of ${quotedName(name)} decided; if ${quoteLine(line)} only echoes the input, begin below it with --after`,
    ),
    // A round number, or a word before the name, is common in results too: `final energy = 1e-9`.
    isOnlyAHint: ({ line }: Texts<'name' | 'line'>) => !SETTING_WORD.test(line),
  },
  'redrawn-samples': warning(
    ({ name, redraws, count }: { name: string; redraws: number; count: number }) =>
      `${redraws} of the ${count} samples of ${quotedName(name)} were only a progress bar drawn again with the same number; for one sample a step, add --per-step last and --step`,
    'name',
  ),
  'unfinished-number': warning(
    ({ line }: Texts<'line'>) =>
      `the success rests on the last number of ${quoteLine(line)}, which has no line end and may be cut short; end the line, or put the command after pipewatch, which then sees how it ends`,
  ),
  'cut-number': hint(
    ({ name, printed }: Texts<'name' | 'printed'>) =>
      `${quotedName(name)} = ${shortened(printed)} gives no success, since its line never ended and the number may be cut short`,
    'name',
  ),
  'nothing-counted': warning(
    ({ name, line }: Texts<'name' | 'line'>) =>
      `count(${name}) did not count ${quoteLine(line)}, which gives it no number; to count every line with that word, add --track '(?<${name}>\\b${name}\\b)'`,
    'name',
  ),
  'track-unmatched': hint(({ pattern }: Texts<'pattern'>) => `no line has matched --track ${quotePattern(pattern)}`),
  'step-unmatched': warning(
    ({ pattern }: Texts<'pattern'>) =>
      `no line has matched --step ${quotePattern(pattern)}, so no line has tested the conditions; it should match a line that ends each step`,
  ),
  'never-known': warning(
    ({ condition, expression }: Texts<'condition' | 'expression'>) =>
      `--fail-if ${quotePattern(condition)} could not hold, since ${shortened(expression)} was never known; ${whatItNeeds(expression)}`,
  ),
  'still-unknown': hint(
    ({ expression, samples }: { expression: string; samples: number }) =>
      `${shortened(expression)} was still unknown after ${samples} samples; ${whatItNeeds(expression)}`,
  ),
};

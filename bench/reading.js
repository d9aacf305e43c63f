// The section that checks that the reader's time grows no faster than a line's length. A ratio above 4 would be a fault.
import { AWKWARD_PIECES, awkwardLines } from '../test/support/awkward-lines.js';
import { pipelineMs } from './measures.js';
import { row } from './table.js';

const [SHORT, LONG] = [50_000, 200_000];

function wideTable(length, gap) {
  const columns = Array.from({ length: length / 10 }, (_, index) => index);
  const cells = columns.map(() => '1.234567').join(gap);
  return [[...columns.slice(1).map((index) => `c${index}`.padEnd(8, 'x')), 'a'].join(gap), cells, 'a message', cells];
}

const INPUTS = [
  ...AWKWARD_PIECES.map((piece) => [JSON.stringify(piece), (length) => awkwardLines(piece, length)]),
  ...['  ', ','].map((gap) => [`a table with ${JSON.stringify(gap)}`, (length) => wideTable(length, gap)]),
];

export const READING = {
  async reading(box) {
    const timeOf = (lines) => {
      box.write('long.log', `${lines.join('\n')}\n`);
      return pipelineMs(box, "pipewatch -q --list --fail-if 'count(a) < 0' < long.log 2> /dev/null");
    };
    const results = [];
    for (const [name, linesOf] of INPUTS) {
      results.push({ name, short: await timeOf(linesOf(SHORT)), long: await timeOf(linesOf(LONG)) });
    }
    const [{ name, short, long }] = results.sort((a, b) => b.long / b.short - a.long / a.short);
    row(
      `Lines of 200,000 characters, the worst of ${results.length} kinds: \`${name}\``,
      long,
      'itself with 50,000',
      short,
    );
  },
};

/** Repeated, each of these could make a careless pattern go back over the line again and again. */
// biome-ignore format: a list of short texts
export const AWKWARD_PIECES = [
  '1', ' ', '"', '*', 'a', '.', 'a ', 'a=', ',', '1 ', '1a', '\t', '|', '(', '-', '. ', 'a  ', '1.5  ', '-1.5', 'a|', ': ', 'a (', "'", '1,', 'a a=1 ',
];

/** Lines of about this length, as a label, a cell, a header, a row and a message. The first sample of `a` is 2. */
export function awkwardLines(piece, length) {
  const run = piece.repeat(length / piece.length);
  return [
    'x,a',
    '1,2',
    `a=${run}x_`,
    `1,${run}x_`,
    `a ${run}x_`,
    `1 ${run}2`,
    '  a   b',
    '  1   2',
    `${run}x_`,
    '  2   3',
  ];
}

import { expect, test } from 'vitest';
import { saidOf, samplesOf } from '../../support/values.js';

const NAN = Number.NaN;

test.for([
  ['Temp', 'Step Temp / 0 3 / WARNING 1 / 50 1.2', [3, 1.2]],
  ['Temp', '# Step Temp /  / ---- ---- / 0 3 / # 1 2 / 1 2 3 / 50 nan / 60 ****', [3, NAN, NAN]],
  ['Temp', '#Step\tTemp / 0 3 / 1\t4', [3, 4]],
  ['Temp', 'Step Temp / (-) (K) / 0 3', [3]],
  ['Temp', 'Step Temp / 0 3 / Temp Step Press / 4 1 1 / 9 9', [3, 4]],
  ['Temp', 'Step Temp / 0 3 / Temp Step / 4 1', [3, 4]],
  ['Temp', 'Step Temp / 0 3 / Step Press / 50 -7 / Step Temp / 0 5', [3, 5]],
  ['Temp', 'Step Temp / 0 3 / Bin Count / 1 0', [3]],
  ['Temp', 'Step Temp / 0 3 / checkpoint saved / 50 2', [3, 2]],
  ['Temp', 'Step Temp / 0 3 / WARNING: Temp is high / 50 2 / Temp high / 100 1', [3, 2, 1]],
  ['temp', 'step temp / 1 3 / 2 2 / saving checkpoint / 3 1', [3, 2, 1]],
  ['Temp', 'Step Temp / 0 3 / 50 2 / 100 1 / The cell is now: / 1.0 0.0 / 150 4', [3, 2, 1, 4]],
  ['res', 'it res / 1 3 / 2 2 / 3 1 / Time step 2 / 1 5', [3, 2, 1, 5]],
  ['Temp', 'Step Temp / 0 3 / Final Temp = 0 / Temp 0', [3]],
  ['p', `Reading field p / ${'some other text here / '.repeat(10)}1 2 3`, []],
  ['dE', 'N E dE rms / DAV: 1 0.45E+04 0.45E+04', []],
  ['"TOT TIME"', ' STEP  INC     TOT TIME     STEP TIME / 1 3 0.15E-05 0.2E-05', [1.5e-6]],
  ['STEP', ' STEP  INC     TOT TIME     STEP TIME / 1 3 0.15E-05 0.2E-05', [1]],
  ['"rms[Rho]"', '"Iter",  "rms[Rho]" / 1, -2.5 / 2, -8.5', [-2.5, -8.5]],
  ['"rms[Rho]"', 'Iter,"  ""rms[Rho]""  " / 1, -2.5 / 2, -8.5', [-2.5, -8.5]],
  ['"rms[Rho]"', '"Iter";"rms[Rho]" / 1;-2,5 / 2;"-8,5E+00"', [-2.5, -8.5]],
  ['"rms[Rho]"', 'rms[Rho]\tIter / -2.5\t1', [-2.5]],
  ['"rms[Rho]"', '|  Iter|  rms[Rho]| / +------+----+ / |     1|   -2.5|', [-2.5]],
  ['loss', 'phase,note,loss / train,"a, b",0.5 / val,,0.25 / val,x, / val,x,n/a', [0.5, 0.25]],
  ['loss', 'step,loss, / 1,0.5 / 2,0.4,,', [0.5, 0.4]],
  ['loss', 'step,loss / 1,"0,5" / 2,0,4', []],
  ['Temp', 'Step c_x[1,2] |r| Temp / 0 1 2 3', [3]],
  ['"Probe 2"', 'Time, Probe 1, Probe 2 / 0, 5, 6', [6]],
  ['n', 'n;r / 1.200;0,5 / 900;0,4 / 1.200;0.3', [900, 1.2]],
  ['x', 'x x / 1 2', []],
  ['x', 'x y / *** ***', []],
])('%s in %j', ([name, text, expected]) => {
  expect(samplesOf(name, text)).toEqual(expected);
});

test('rows that are passed over are named, and --ignore brings them back', () => {
  const text = 'Step Temp / 0 3 / Writing Restart / 50 2';
  expect(saidOf('Temp', text)).toEqual([{ code: 'other-table', name: 'Temp', after: 'Writing Restart' }]);
  expect(samplesOf('Temp', text, ['--ignore', 'Writing Restart'])).toEqual([3, 2]);
});

test.for([
  ['is marked', '*    30    1.25    7.0', 0, [1.25]],
  ['has grown together', '    100-1.25000    7.0', 0, [-1.25]],
  ['is shifted, and has a remark', '      30    1.25    7.0  ok', 0, [1.25]],
  ['has a tag that shifts it', 'restarted: 30 1.25 7.0', 1, [1.25]],
  ['has grown together, much later', '     30-1.25000-1234.0', 30, [-1.25]],
  ['has overflowed, much later', '     30***************', 30, [NAN]],
  ['has a remark', '     30    1.25    7.0  accepted', 30, [1.25]],
  ['lacks its last cell', '     30    1.25', 30, [1.25]],
  ['is not a number', '     30     nan    nan', 30, [NAN]],
  ['is another thing', 'Histogram: 1 0 0', 30, []],
  ['has only its first word in place', '     30 atoms in 2 groups', 30, []],
])('after plain rows and other text, a line that %s', ([, line, texts, expected]) => {
  const table = '   Step    Temp  Press /      10    3.00    5.0 /      20    2.00    6.0';
  const text = `${table} / ${'the run goes on with the next stage / '.repeat(texts)}${line}`;
  expect(samplesOf('Temp', text)).toEqual([3, 2, ...expected]);
});

test('a line of another table with bars is no row, even where its numbers stand under the headings', () => {
  const rows = ['10     1.000     2.000', '20     1.100     2.100'].map((row) => `        ${row}`).join(' / ');
  expect(samplesOf('Temp', `      Step      Temp     Press / ${rows} / Pair    | 0.1 | 0.2 | 0.3`)).toEqual([1, 1.1]);
});

test('a table may be thousands of columns wide', () => {
  const columns = Array.from({ length: 20_000 }, (_, index) => index);
  for (const gap of [' ', ',']) {
    expect(samplesOf('c19999', `${columns.map((index) => `c${index}`).join(gap)} / ${columns.join(gap)}`)).toEqual([
      19_999,
    ]);
  }
});

test.for([
  ['SUM', 'HEAD: n SUM heat / ROW: 1 -500 300 / pool: SUM 32 idle 4 / pool: 3 4 5 / ROW: 2 -510 301', [-500, -510]],
  ['heat', 'HEAD: n heat / 1 300', [300]],
  ['heat', 'n heat / STEP 1 300 / STEP 2 301', [300, 301]],
  ['b', 'RUN ONE: a b / RUN TWO: c d / RUN ONE> 1 2 / RUN TWO> 3 4 / RUN ONE> 5 6', [2, 6]],
  ['cost', 'it cost reg step / 0 2.0 - 1.0 / 1 1.5 -4.0 0.9f / 2r 1.25 - 0.5h', [2, 1.5, 1.25]],
  ['step', 'it cost reg step / 0 2.0 - 1.0 / 1 1.5 -4.0 0.9f / 2r 1.25 - 0.5h / 3 1 - 0.1E-01*', [1, 0.9, 0.5, 0.01]],
  ['loss', 'n phase loss / 1 train 0.5 / 2 train 0.4', [0.5, 0.4]],
  ['b', 'n a b / 1 -1.5-2.5 / 2 -1.0e+00-3.5e+00', [-2.5, -3.5]],
  ['Heat', '"Step","Heat (K)" / 1,300.5 / 2,301.5', [300.5, 301.5]],
  ['rms', 'n rms rms(c) / 1 2 3', [2]],
  ['rms', 'n rms[a] rms[b] / 1 2 3', []],
  ['Temp', '[1,0]<stdout>:Step Temp / [1,0]<stdout>:0 3.0', [3]],
  [
    'Temp',
    '2026-01-09 23:59:59,5 INFO Step Temp / 2026-01-10 00:00:01,25 INFO 0 3.0 / 2026-01-10 00:00:02,0 WARNING 1 4',
    [3, 4],
  ],
  ['Temp', ' 9: Step Temp /  9: 0 3 / 10: 1 4', [3, 4]],
  ['loss', '┃ n ┃ loss ┃ / ┡━━━╇━━━━━━┩ / │ 1 │  0.5 │', [0.5]],
  ['loss', '  n    loss    size /   1     0.5     640: 50% |==  | 1/2 3it/s', [0.5]],
  ['heat', 'Reading mesh, heat, flux / 1, 2, and so on', []],
  ['loss', '[Sat Jan 31 23:59:59] n loss / [Sun Feb  1 00:00:01] 1 0.5', [0.5]],
  ['P', '  n  Box(R     P) /   1    0.5   0.7', [0.7]],
  ['Temp', "keywords: ['Step', 'Temp', ] / data: /   - [0, 3, ] /   - [50, 1.5, ]", [3, 1.5]],
  ['cv', '#! FIELDS time cv bias / 0.0 0.5 30.0', [0.5]],
  ['dt', '# [1]=time [2]=dt / 0.0 0.5', [0.5]],
  ['gap', ' it :    gap   rate /   0 :  0.500 /   1 :  0.250   0.90', [0.5, 0.25]],
  ['opt', '  n      opt    cost /   1  2.0E-05     1.5 /   2 (3.1E-07)    1.5', [2e-5, 3.1e-7]],
  ['gap', ' time | gap /  2.0s| 9 / d67.0s| 7', [9, 7]],
  ['gap', 'its a b c d gap / 1 0 0 0 0 9 / node a b c d e gap / 1 0 0 0 0 0 7', [9, 7]],
  ['rms', '   n        cost     rms    time /   centre of mass  1     0.5   0.2', []],
  ['"Primal Inf."', ' Iter   Primal Inf.   Time /     0       1.7e+04     1s', [17_000]],
  ['c', 'n a b c d / 1 1 1 5 1 / *** Restarting the solver *** / 2 1 1 6 1', [5, 6]],
  ['c', 'n a b c d / 1 1 1 5 1 / *** Forming new matrix *** / 2 1 1 6 1', [5, 6]],
  ['Temp', 'Step Temp / Bin Count / 1 0', []],
  ['Temp', 'Step Temp / saving checkpoint / 0 3', [3]],
  ['a', 'RUN STEP: n E / RUN SIZE: a b / RUN> 1 -5.0 / RUN SIZE> 2 7.0', [2]],
  ['"Temp (K)"', 'n,Temp / ,(K) / 1,300', [300]],
  ['r', '  n     r /   1   0.5 /   2   0.4 / step    7 /   1   0.3', [0.5, 0.4, 0.3]],
  ['r', '  n     r /   1   0.5 /   2   0.4 / FILE          CLOSED / see it at the end /   1   0.3', [0.5, 0.4, 0.3]],
  ['Bond', '     Bond      Angle /      1.50       2.50 /   Coulomb     recip. /      3.50       4.50', [1.5]],
  ['"Kinetic energy"', 'Kinetic energy / 1.5 / Potential energy / 2.5', [1.5]],
  ['r', 'n,r / 1,0.5 / saving, please wait / 2,0.4', [0.5, 0.4]],
  ['heat', 'list of heat / 1 2 3', []],
  ['heat', 'Computing heat / Step Temp / 0 3', []],
  ['heat', 'n heat force / limit 1e-6 1e-4 / 1 300 2 / Total 9 9', [300]],
  ['heat', 'n,heat / 1,300 / mean,300.5', [300]],
  ['heat', 'step heat / 200 2.9 / 300 2.8 / restarting / 200 nan', [2.9, 2.8, NAN]],
  ['heat', 'step heat / 10 1 / 20 2 / 30 3 / 40 4 / the node was lost / 30 5', [1, 2, 3, 4, 5]],
  ['heat', 'n heat / 1 3 / 2 4 / AVERAGES / n heat / 1 3 / 2 4 /  / n heat / 2 4 / n heat / 3 5', [3, 4, 5]],
  ['heat', 'n heat / 1 3 / site heat mass / 1 9 9 / n heat / 1 4', [3, 4]],
  ['heat', 'heat = 1 / heat = 2 / heat = 3 / part heat time / wall 9.5 2.5 / heat = 4', [1, 2, 3, 4]],
])('%s in %j', ([name, text, expected]) => {
  expect(samplesOf(name, text)).toEqual(expected);
});

const PICTURES = {
  'a tag that the header lacks': [
    `
     n      E       dE
CG:  1   -5.0    -0.5
SD:  2   -5.25   -0.25`,
    { dE: [-0.5, -0.25], n: [1, 2] },
  ],
  'marks and blank cells': [
    `
   node     lp     best    gap
      0    4.5      9.0    50%
*     7             6.0    25%
     12    4.6      6.0    23%
H123456             5.0    20%`,
    { lp: [4.5, 4.6], best: [9, 6, 6, 5], node: [0, 7, 12, 123456] },
  ],
  'a heading over the marks, which most rows lack': [
    `
Why  nodes  open |  bound    best     gap
 R       0     0     9.50       5  90.00%
        17     4     9.00       5  80.00%

restarting with 12 rows
         0     0     8.50       5  70.00%
 L      40     9     8.00       6  33.33%
       12k    80     7.50       6  25.00%`,
    { gap: [90, 80, 70, 33.33, 25], best: [5, 5, 5, 6, 6] },
  ],
  'a heading over the marks, and none on the first row under it': [
    `
Why  nodes  open |  bound    best     gap
         0     0     9.50       5  90.00%
        17     4     9.00       5  80.00%

Why  nodes  open |  bound    best     gap
        30     6     8.50       5  70.00%
 L      40     9     8.00       6  33.33%
        55     9     7.50       6  25.00%`,
    { gap: [90, 80, 70, 33.33, 25], nodes: [0, 17, 30, 40, 55] },
  ],
  'an outer count that is printed only when it changes': [
    `
 outer  inner   error
     1      1     0.5
            2    0.25
            3   0.125
     2      1     0.4
            2     0.2`,
    { error: [0.5, 0.25, 0.125, 0.4, 0.2], outer: [1, 2] },
  ],
  'limits and sums with nothing under the first heading': [
    `
  step   calls    cost   slope   change   time
           100    1e-8    1e-8     0.01   60.0
     1      10     5.0     0.5     0.25    0.1
     2      20     4.0     0.4     0.20    0.1
            30     9.0     0.9     0.45    0.2`,
    { change: [0.25, 0.2] },
  ],
  'limits and extremes that are labelled max and min': [
    `
 step   energy   force
  max    0.001    0.01
    1     -5.0     0.5
    2     -5.5     0.2
  Min     -5.5     0.2`,
    { force: [0.5, 0.2] },
  ],
  'sums under a column of letters': [
    `
 atom    count    mass   share
    C        2    24.0     0.8
    H        6     6.0     0.2
             8    30.0     1.0`,
    { mass: [24, 6] },
  ],
  'two headings that only a later row parts': [
    `
 step  lowest highest
    0     4.5
    1     4.6     9.0
    2     4.7     8.0`,
    { highest: [9, 8] },
  ],
  'bars in the header only': ['\n node left | best  gap\n    1    2    9.0  0.5', { gap: [0.5], left: [2] }],
  'a header of two lines': [
    `
 step   out of    size of
        balance   change
    1   0.5       0.25
*   2             0.20`,
    { '"out of balance"': [0.5], step: [1, 2], '"size of change"': [0.25, 0.2] },
  ],
  'a header for each row': [
    `
    work    heat
     -90     300
 side b.   twist
     1.6     2.6
    work    heat
     -80     301`,
    { heat: [300, 301], '"side b."': [1.6] },
  ],
  'a header and rows of three lines, with averages between': [
    `
      step    energy      temp
  time(ps)    volume    virial
  cpu  (s)     alpha     press

         0   -9.5E+08   5.0E+02
   0.00000    1.5E+05   1.4E+08
     0.206    9.0E+01  -6.2E+00
   rolling   -1.0E+08   1.0E+02
  averages    1.0E+05   1.0E+08
              1.0E+01  -1.0E+00
        10   -9.6E+08   5.1E+02
   0.01000    1.6E+05   1.5E+08
     0.812    9.1E+01  -6.3E+00`,
    { step: [0, 10], temp: [500, 510], volume: [1.5e5, 1.6e5], time: [0, 0.01], press: [-6.2, -6.3] },
  ],
  'a header and rows of two lines, of which the second is shorter': [
    '\nstep energy temp\nvolume press\n1 -5.0 300.0\n10.0 1.5\n2 -5.5 301.0\n11.0 1.6',
    { energy: [-5, -5.5], temp: [300, 301], volume: [10, 11], press: [1.5, 1.6] },
  ],
  'a title with as many words as the header under it': [
    '\nSCF ITERATION HISTORY\nITER ENERGY DELTA\n1 -5.0 0.5\n2 -5.5 0.1',
    { ENERGY: [-5, -5.5] },
  ],
  'a heading over a group of columns': [
    `
     iter     time      total  log-change:
                       energy  eigst  dens
iter:   1 22:28:04    -2.7137
iter:   2 22:28:04    -2.5571  -2.27 -1.36`,
    { total: [-2.7137, -2.5571], dens: [-1.36] },
  ],
  'cells that have run together': [
    `
  step   energy
    10 1234.567
    2012345.678
    30*********`,
    { step: [10, 20, 30], energy: [1234.567, 12345.678, NAN] },
  ],
  'a heading over several numbers, and one over text': [
    `
 it   method      error       dipole       cost   gain
  1   A fast    1.0e-02    0.1 0.2  0.3     5.5    1.5
  2   B slow    1.0e-03    0.1 0.2  0.3     4.5    2.5`,
    { it: [1, 2], error: [0.01, 0.001], cost: [5.5, 4.5], dipole: [] },
  ],
  'a mean with its error': [
    '\n  n      k       Mean k\n  1    1.40\n  2    1.45    1.38 +/- 0.01',
    { k: [1.4, 1.45], '"Mean k"': [1.38] },
  ],
  'a lower line of the header that has as many words as a row by chance': [
    `
     iter     time        total  change
                         energy   eigst   dens
iter:   1 12:01:02   -10.123456`,
    { '"total energy"': [-10.123456], dens: [] },
  ],
  'a tag before columns that are off their headings': [
    `
        n       first(eV)       second(eV)      third(eV)     error    gap     max
   scf: 1    -467.1     -465.123456     -465.123456  1.438000 -4.100000  5.000000`,
    { error: [1.438] },
  ],
  'a matrix with the columns of an earlier table': [
    `
      step      time
       100      0.25
The run is over.
Its results follow.
All are in SI units.
Stress and strain, in that order
  1.50e+01  2.50e+00
  3.50e+01  4.50e+00`,
    { step: [100] },
  ],
  'a block of numbers that does not line up': [
    `
  n   change
  1   0.5000
  2   0.2500
The weights are as follows
    1      7.0
    3      8.0
  3   0.1250`,
    { change: [0.5, 0.25, 0.125] },
  ],
};

test.for(Object.keys(PICTURES))('by position: %s', (shape) => {
  const [text, series] = PICTURES[shape];
  expect(Object.fromEntries(Object.keys(series).map((name) => [name, samplesOf(name, text)]))).toEqual(series);
});

test('a closing table whose rows start with a word gets no warning', () => {
  const text = '|Iter|heat|flux| / |1|0.5|2| / |2|0.25|1| / Done. / |Field|Value|Limit| / |heat|0.3|1e-6|';
  expect([samplesOf('heat', text), saidOf('heat', text).map(({ code }) => code)]).toEqual([[0.5, 0.25], []]);
});

test('a second table with the name is named', () => {
  expect(saidOf('heat', 'n heat / 1 3 / site heat mass / 1 9 9')).toEqual([
    { code: 'other-column', name: 'heat', header: 'site heat mass' },
  ]);
});

test('the last row, printed again with its header after a summary, is no new sample', () => {
  const summary = 'AVERAGES / runs heat mass / 9 3.5 1.0 / ';
  expect(samplesOf('heat', `n heat / 1 3.0 / 2 4.0 / ${summary} / n heat / 2 4.0`)).toEqual([3, 4]);
});

test('a message whose words stand over tab stops by chance is no header', () => {
  const text = 'step\tenergy\trms / 1\t0.25\t0.50 / wrote 2 files in 0.5 s / 2\t0.75\t100.00 / 3\t1.25\t0.50';
  expect(samplesOf('energy', text)).toEqual([0.25, 0.75, 1.25]);
  expect(samplesOf('files', text)).toEqual([]);
});

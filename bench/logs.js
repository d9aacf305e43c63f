import { closeSync, openSync, writeSync } from 'node:fs';

/** Every pattern in the benchmark matches this line, and no other. */
export const LAST_LINE =
  ' step 0  time = 0  residual = 9.100000E-12  iterations stalled  *** MIN STEP LENGTH reached: CONVERGED\n';

export const STYLES = {
  plain: (step, time, residual) => ` step ${step}  time = ${time}  residual = ${residual}`,
  colour: (step, time, residual) =>
    ` \x1b[1;34mstep\x1b[0m ${step}  time = ${time}  residual = \x1b[32m${residual}\x1b[0m`,
  'non-ASCII': (step, time, residual) => ` step ${step}  Δtime = ${time}  residual = ${residual}`,
};

/** Writes a solver's log of about this size. The same arguments always give the same log. */
export function writeLog(path, style, megabytes) {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const fortran = (value) => value.toExponential(6).replace(/e(.)(\d+)/, (_, sign, n) => `E${sign}${n.padStart(2, 0)}`);
  const lines = Array.from({ length: 100_000 }, (_, step) => {
    const line = STYLES[style](String(step).padStart(7), fortran(step / 8), fortran(10 ** (-8 * random())));
    return `${line}  iterations = ${1 + Math.floor(40 * random())}\n`;
  });
  const block = Buffer.from(lines.join(''));

  const fd = openSync(path, 'w');
  for (let left = megabytes * 1e6; left > 0; left -= block.length) {
    writeSync(fd, block.subarray(0, left < block.length ? block.indexOf('\n', left - 1) + 1 : undefined));
  }
  writeSync(fd, LAST_LINE);
  closeSync(fd);
}

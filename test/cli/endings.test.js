// However a run ends, it leaves no process, no stop file, no half-written output and no changed terminal.
import { readdirSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { isLinux, until } from '../support/sandbox.js';
import { test } from '../support/terminal-test.js';
import { ifThorough } from '../support/thorough.js';

const OUTPUTS = '--report r.json --plot p.svg --values v.csv --log log';
const WATCH = `pipewatch -q --stop-if 'x > 1' --fail-on BAD --stop-file STOP --stop-wait 300ms --linger 100ms`;
/** Each has the options, what the solver does once it has begun, and the status. */
const ENDINGS = [
  ['a success', '', 'echo x = 2', 0],
  ['a timeout', '--idle-timeout 1s', ':', 124],
  ['an interrupt', '', 'kill -TERM $PPID', 143],
  ['a crash of the command', '', 'kill -KILL $$', 137],
  ...ifThorough(
    ['a failure', '', 'echo BAD', 123],
    ['an exit', '--require-match', 'exit 0', 122],
    ['a failed script', `--then 'exit 9'`, 'echo x = 2', 9],
    ['a request that is not obeyed', '', 'echo x = 2; sleep 40', 0],
  ),
];
const solver = (action) => `sleep 40 & echo x = 1; ${action}; until [ -e STOP ]; do sleep .02; done; kill $!`;
const filesIn = (box) => readdirSync(box.dir).filter((name) => name !== '.bin');

describe.runIf(isLinux)('nothing is left', () => {
  test.for(ENDINGS)('after %s', async ([, options, action, status], { box, terminal }) => {
    const takeOver = String.raw`stty -icanon -echo <&1; printf '\33[?1049h\33[?25l\n'`;
    box.write('solver.sh', `${takeOver}; ${solver(action)}`);
    const [modes, processes] = [await terminal.run('stty -g'), box.processes()];
    await terminal.run(`${WATCH} ${OUTPUTS} ${options} sh solver.sh`);

    expect(await terminal.run('echo $?')).toBe(`${status}\n`);
    expect(box.processes()).toEqual(processes);
    expect(filesIn(box)).toEqual(['log', 'p.svg', 'r.json', 'solver.sh', 'v.csv']);
    expect(box.json('r.json').exitStatus).toBe(status);
    expect(box.read('p.svg')).toMatch(/<\/svg>\s*$/);
    expect(box.read('v.csv')).toMatch(/^seconds,name,value\n(.*,x,\d\n)*$/);
    expect(await terminal.run('stty -g')).toBe(modes);
    expect(await terminal.emulated()).toMatchObject({ screen: 'normal', cursorIsHidden: false });
  });

  test.for([
    ['its reader has gone', `${OUTPUTS} -c '${solver('yes')}' | true`, 141, 4],
    ['its log cannot be written', `--report r.json --log /dev/full -c '${solver(':')}'`, 125, 1],
    ['a command that is not there', '--report r.json ./missing', 127, 1],
    ['a refusal', `${OUTPUTS} --plot missing/p.svg true`, 125, 0],
  ])('after %s', async ([, rest, status, files], { box }) => {
    expect((await box.bash(`set -o pipefail; ${WATCH} ${rest}`)).status).toBe(status);
    expect(filesIn(box)).toHaveLength(files);
  });

  test("after a kill, not even an earlier run's report", async ({ box }) => {
    box.write('r.json', '{}');
    const script = 'echo x = 2; until [ -e STOP ]; do sleep .02; done; sleep .1; kill -KILL $PPID; sleep 40';
    expect((await box.bash(`${WATCH} --stop-wait 1m --report r.json -c '${script}'; exit`)).status).toBe(137);
    await until(() => box.processes().length === 0);
    expect(filesIn(box)).toEqual([]);
  });
});

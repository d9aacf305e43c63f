// Python catches INT in every program, so these need the real interpreter.
import { expect } from 'vitest';
import { test } from '../support/test.js';

const SAVES = `
print('GO', flush=True)
try:
    while True: time.sleep(.02)
except KeyboardInterrupt:
    open('saved', 'w').close()
`;
const HANDLER = 'def interrupt(*_): raise KeyboardInterrupt\nsignal.signal(signal.SIGINT, interrupt)';
const WITH_HELPER = `helper = subprocess.Popen([sys.executable, 'helper.py'], stdin=subprocess.PIPE)
while not os.path.exists('up'): time.sleep(.02)`;

const python = (box, name, ...parts) =>
  box.write(name, ['import os, signal, subprocess, sys, time', ...parts].join('\n'));

test.for([
  ['a helper', [HANDLER, WITH_HELPER, SAVES], 'python3 solver.py'],
  ['a helper, and no handler but an except', [WITH_HELPER, SAVES], 'python3 solver.py'],
  ['a filter', [HANDLER, SAVES], 'exec python3 solver.py > >(python3 helper.py)'],
  ['a filter beside it', [SAVES], 'python3 solver.py > >(python3 helper.py); :'],
  ['a filter of its stderr', [SAVES], 'python3 solver.py 2> >(python3 helper.py); :'],
  ['a trap around it', [SAVES], "trap ': > disturbed' INT; python3 solver.py | tee log"],
  ['a driver that waits for it', [SAVES], 'python3 driver.py'],
])('INT reaches a Python solver with %s', async ([, parts, script], { box }) => {
  python(box, 'solver.py', ...parts);
  python(
    box,
    'driver.py',
    HANDLER,
    "print('starting the solver', flush=True)",
    "subprocess.run([sys.executable, 'solver.py'])",
  );
  python(
    box,
    'helper.py',
    "open('up', 'w').close()",
    "try:\n    for line in sys.stdin: print(line, end='', flush=True)",
    "except KeyboardInterrupt:\n    open('disturbed', 'w').close()",
  );
  const { status } = await box.run([
    '--strict',
    '-u',
    'GO',
    '--stop-signal',
    'INT',
    '--stop-wait',
    '10',
    'bash',
    '-c',
    script,
  ]);
  expect([status, box.has('saved'), box.has('disturbed')]).toEqual([0, true, false]);
});

// Stops every shape of tree, over and over, with all cores busy, and counts what went wrong. Usage: soak.js [stops]
import { availableParallelism } from 'node:os';
import { SHAPES } from '../test/fixtures/shapes.js';
import { Sandbox } from '../test/support/sandbox.js';

const STOPS = Number(process.argv[2] ?? 1000);
/** The shapes sleep for 40 s, so a stop that takes this long has not worked. */
const HANG_MS = 20_000;
const shapes = Object.entries(SHAPES);
const counts = { survivors: 0, hangs: 0, 'stray lines on stderr': 0, 'wrong results': 0 };
let started = 0;

async function stopOnce(box, name, script) {
  const options = { timeout: HANG_MS, killSignal: 'SIGKILL' };
  const { status, signal, stdout, stderr } = await box.run(['-u', 'GO', '-k', '1', 'bash', '-c', script], options);
  const faults = {
    survivors: box.processes().length,
    hangs: Number(signal === 'SIGKILL'),
    'stray lines on stderr': stderr.replace(/^pipewatch: matched .*\n/m, '').match(/.+/g)?.length ?? 0,
    'wrong results': Number(status !== 0 || stdout !== 'GO\n'),
  };
  for (const [fault, count] of Object.entries(faults)) counts[fault] += count;
  if (Object.values(faults).some(Boolean)) console.log(name, faults, { status, stdout, stderr });
  await box.killAll();
}

async function inSandbox(work) {
  const box = new Sandbox();
  try {
    await work(box);
  } finally {
    await box.dispose();
  }
}

await inSandbox(async (load) => {
  const cores = Array.from({ length: availableParallelism() });
  // Not detached, so that Ctrl-C ends them too.
  for (const _ of cores) load.spawn('sh', ['-c', 'while :; do :; done'], { detached: false });
  const stopMany = async (box) => {
    while (started < STOPS) await stopOnce(box, ...shapes[started++ % shapes.length]);
  };
  await Promise.all(cores.map(() => inSandbox(stopMany)));
});

const summary = Object.entries(counts).map(([fault, count]) => `${count} ${fault}`);
console.log(`${started} stops over ${shapes.length} shapes: ${summary.join(', ')}`);
process.exitCode = Object.values(counts).some(Boolean) ? 1 : 0;

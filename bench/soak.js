// Stops every shape of tree in every way, over and over, with all cores busy, and counts what went wrong. Linux only.
// Usage: soak.js [stops] [a regex that picks cases by "form: shape"]
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Sandbox, until } from '../test/support/sandbox.js';
import { CASES } from './soak-forms.js';

const STOPS = Number(process.argv[2] ?? 10_000);
/** The shapes sleep for 40 s, so a stop that takes this long has not worked. */
const HANG_MS = 20_000;
/** How long the guard may take, with three runs and a busy loop on each core. */
const GUARD_MS = 5000;
/** About as long as the solver takes to save. */
const SAVING_MS = 120;
const RUNS_PER_CORE = 3;
/** It shares pipewatch's group and session, and where the form uses exec it is pipewatch's child. */
const BYSTANDER = '(cd "$2" && exec sleep 40) </dev/null >/dev/null 2>&1 3>&- & echo $! > bystander';
/** The tree's first process leads its group, so this is how one that keeps changing its pid is cleared after a fault. */
const NOTE_PID = 'echo $$ > leader';

const cases = CASES.filter(({ title }) => new RegExp(process.argv[3] ?? '').test(title))
  // Mixed, so that the runs at any one time differ.
  .map((each) => ({ ...each, order: Math.random() }))
  .sort((a, b) => a.order - b.order);
const counts = {};
let started = 0;
const disturbed = { SIGKILL: 0, SIGTERM: 0 };
/** Kills are spread over the whole of a run, however long the load makes it. */
let usualMs = 300;

async function stopOnce(box, elsewhere, form) {
  const startedAt = performance.now();
  // Every process of the tree inherits descriptor 3, so it closes only when the last one has gone, whatever its pid.
  const { child, done } = box.spawn(
    'bash',
    ['-c', `${BYSTANDER}\n${form.script}`, '-', `${NOTE_PID}; ${form.tree}`, elsewhere],
    {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    },
  );
  const timers = [];
  const send = (signal, afterMs) => timers.push(setTimeout(() => child.kill(signal), afterMs));
  let events = '';
  child.stdio[3].on('data', (text) => {
    if (form.whenAsked && !events) send(form.signal, Math.random() * SAVING_MS);
    events += text;
  });
  if (form.signal && !form.whenAsked) send(form.signal, Math.random() * usualMs);
  let hasHung = false;
  timers.push(setTimeout(() => (hasHung = child.kill('SIGKILL')), HANG_MS));
  const [status, signal] = await once(child, 'exit');
  timers.forEach(clearTimeout);
  // An interrupt that comes as pipewatch exits ends it too.
  const wasKilled = signal !== null;
  if (form.signal && child.killed) disturbed[form.signal]++;
  if (!child.killed) usualMs += (performance.now() - startedAt - usualMs) / 20;

  const bystander = box.has('bystander') ? Number(box.read('bystander')) : 0;
  const others = () => box.processes().filter((pid) => pid !== bystander);
  const closed = Promise.race([done, sleep(GUARD_MS, false, { ref: false })]);
  // The guard itself ends a moment after the tree.
  if (wasKilled && (await closed)) await until(() => others().length === 0, GUARD_MS).catch(() => {});
  const left = others().map(describe);
  const allClosed = left.length === 0 && (await closed);
  const hasStopFile = box.has('STOP');
  const undisturbed = !bystander || isUndisturbed(bystander);
  if (bystander && undisturbed) process.kill(bystander, 'SIGKILL');
  if (!allClosed) {
    killGroup(box.has('leader') ? Number(box.read('leader')) : 0);
    await box.killAll();
  }

  const { stdout, stderr } = await done;
  const faults = {
    survivors: left.length || Number(!allClosed),
    hangs: Number(hasHung),
    'stray lines on stderr': stderr.replace(form.stderr, '').match(/.+/g)?.length ?? 0,
    'bystanders signalled': Number(!undisturbed),
    'doubled requests': Number(events.match(/asked/g)?.length > 1),
    'stop files left': Number(hasStopFile),
    'results lost': Number(Boolean(form.asks) && !child.killed && !events.includes('saved')),
    'wrong results': Number(!wasKilled && (status !== 0 || stdout !== form.stdout)),
  };
  for (const [fault, count] of Object.entries(faults)) counts[fault] = (counts[fault] ?? 0) + count;
  if (Object.values(faults).some(Boolean)) {
    const found = Object.keys(faults).filter((fault) => faults[fault]);
    console.log(form.title, found, JSON.stringify({ status, signal, events, stdout, stderr, left: left.slice(0, 5) }));
  }
}

function killGroup(group) {
  try {
    if (group > 1) process.kill(-group, 'SIGKILL');
  } catch {
    // It is empty already.
  }
}

function statusOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/status`, 'utf8');
  } catch {
    return '';
  }
}

function describe(pid) {
  return statusOf(pid)
    .match(/^(Name|State|Pid|PPid):.*/gm)
    ?.join(' ')
    .replaceAll('\t', ' ');
}

/** Alive, not suspended, and with no signal on its way. */
function isUndisturbed(pid) {
  return /^State:\s+[RSD].*^ShdPnd:\s+0+$/ms.test(statusOf(pid));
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
  const cores = availableParallelism();
  // Not detached, so that Ctrl-C ends them too.
  for (let core = 0; core < cores; core++) load.spawn('sh', ['-c', 'while :; do :; done'], { detached: false });
  const stopMany = async () => {
    while (started < STOPS) {
      const form = cases[started++ % cases.length];
      await inSandbox((box) => stopOnce(box, load.dir, form));
    }
  };
  await Promise.all(Array.from({ length: cores * RUNS_PER_CORE }, stopMany));
});

const summary = Object.entries(counts).map(([fault, count]) => `${count} ${fault}`);
const minutes = (process.uptime() / 60).toFixed(1);
const signals = `pipewatch killed in ${disturbed.SIGKILL} and interrupted in ${disturbed.SIGTERM}`;
console.log(`${started} stops over ${cases.length} cases in ${minutes} min, with ${signals}: ${summary.join(', ')}`);
process.exitCode = Object.values(counts).some(Boolean) ? 1 : 0;

// Ways to measure a command. Each takes a sandbox, and leaves nothing running in it.
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export const RUNS = Number(process.env.RUNS ?? 5);
/** For what takes seconds. */
export const FEW_RUNS = Number(process.env.RUNS ?? 3);

/** Takes the measures in turns, so that a busy moment hits all alike. Returns the median of each. */
export async function medians(measures, runs = RUNS) {
  const samples = measures.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, measure] of measures.entries()) samples[index].push(await measure());
  }
  return samples.map((values) => values.sort((a, b) => a - b)[values.length >> 1]);
}

async function succeed(running, what) {
  const result = await running;
  if (result.status !== 0) throw new Error(`${what} ended with ${result.status}: ${result.stderr}`);
  return result;
}

export async function runMs(box, file, args) {
  const startedAt = performance.now();
  await succeed(box.spawn(file, args).done, [file, ...args].join(' '));
  return performance.now() - startedAt;
}

/** The time for a shell line to write into a pipe. */
export function pipelineMs(box, line) {
  return runMs(box, 'bash', ['-o', 'pipefail', '-c', `${line} | cat > /dev/null`]);
}

/** From letting the tree print its line until the watcher has exited. The tree is a shell and its sleeping children. */
export async function stopMs(box, watcher, processes) {
  await box.bash('rm -f go; mkfifo go');
  const tree = `for i in $(seq ${processes - 1}); do sleep 600 & done; echo ready; read _ < go; echo GO; wait`;
  const running = box.spawn(watcher[0], [...watcher.slice(1), 'sh', '-c', tree]);
  await running.printed('ready');
  await sleep(300 + processes);
  const startedAt = performance.now();
  box.write('go', '\n');
  await new Promise((exited) => running.child.once('exit', exited));
  const elapsedMs = performance.now() - startedAt;
  await box.killAll();
  return elapsedMs;
}

/** pipewatch's peak resident memory while it relays what the script writes. */
export async function peakMegabytes(box, options, script, reader = 'cat') {
  const line = `pipewatch -q ${options} -c '${script}; grep VmHWM /proc/$PPID/status > peak' | (${reader}) > /dev/null`;
  await succeed(box.bash(line), line);
  return (Number(/\d+/.exec(box.read('peak'))[0]) * 1024) / 1e6;
}

/** Starts a run that waits for GO, with as few descriptors as a login node allows. A line on its stdin ends it. */
async function startSilent(box, options) {
  const line = `ulimit -n 1024; exec pipewatch -u GO ${options} -c 'echo ready; read _; echo GO'`;
  const running = box.spawn('bash', ['-c', line]);
  await running.printed('ready');
  return running;
}

/** From adding the line to a file until pipewatch has exited. */
export async function fileLineMs(box, options, file) {
  const running = await startSilent(box, options);
  await sleep(1500);
  const startedAt = performance.now();
  appendFileSync(box.path(file), 'GO\n');
  await succeed(running.done, 'the run with files');
  return performance.now() - startedAt;
}

/** The share of one core that pipewatch uses while its command says nothing. */
export async function idleCpuPercent(box, options, seconds = 20) {
  const running = await startSilent(box, options);
  const tasks = `/proc/${running.child.pid}/task`;
  const cpuNs = () =>
    readdirSync(tasks).reduce((sum, task) => sum + Number.parseInt(readFileSync(`${tasks}/${task}/schedstat`), 10), 0);
  // V8 tidies its heap once, some seconds after the start.
  await sleep(15_000);
  const before = cpuNs();
  await sleep(seconds * 1000);
  const usedNs = cpuNs() - before;
  running.child.stdin.end('\n');
  await succeed(running.done, 'the idle run');
  return usedNs / 1e7 / seconds;
}

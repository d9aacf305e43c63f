// How often a stop at margin(x) < 0.2 is right. It runs the conditions in this process, so the figures are the same anywhere.
import { build } from 'esbuild';
import { ROOT } from '../test/support/sandbox.js';
import { hiddenMode, randomWalk, SIGNALS } from '../test/support/signals.js';

const SEEDS = [...Array(Number(process.env.RUNS ?? 200)).keys()];
const MARGIN = 0.2;
const LONGEST = 200_000;

const contents = `
  export { Condition } from './src/values/conditions/condition.ts';
  export { Evaluator } from './src/values/conditions/evaluator.ts';
  export { Series } from './src/values/series.ts';`;
const bundle = await build({
  stdin: { contents, resolveDir: ROOT },
  bundle: true,
  platform: 'node',
  format: 'esm',
  write: false,
});
const { Condition, Evaluator, Series } = await import(
  `data:text/javascript,${encodeURIComponent(bundle.outputFiles[0].text)}`
);

/** Undefined if the run does not stop. */
function stopOf(next) {
  const series = new Series('x');
  const evaluator = new Evaluator(new Condition(`margin(x) < ${MARGIN} and steady(x) < 1e9`, 'stop-if'), () => series);
  for (let line = 1; line <= LONGEST; line++) {
    series.add(next(), '', line);
    evaluator.update(line);
    if (evaluator.test()) return { samples: line, mean: new Map(evaluator.workings()).get('steady(x)') };
  }
  return undefined;
}

console.log(`| Signal | Stops of ${SEEDS.length} | True mean within ${MARGIN} | Median stop |\n|---|--:|--:|--:|`);
for (const [name, signal] of Object.entries({ ...SIGNALS, 'random walk': randomWalk, 'hidden mode': hiddenMode })) {
  const stops = SEEDS.flatMap((seed) => stopOf(signal(seed)) ?? []).sort((a, b) => a.samples - b.samples);
  const right = stops.filter(({ mean }) => Math.abs(mean) < MARGIN).length;
  const figures = signal === randomWalk ? ['', ''] : [right, stops[stops.length >> 1]?.samples.toLocaleString('en')];
  console.log(`| ${[name, stops.length, ...figures].join(' | ')} |`);
  if (name in SIGNALS && right < 0.9 * SEEDS.length) process.exitCode = 1;
  if (signal === randomWalk && stops.length > 0.05 * SEEDS.length) process.exitCode = 1;
}

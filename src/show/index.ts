/** Shows a run: the closing summary, the live line, --values, --plot and GitHub's files. Loaded only when used. */
import { Chalk, type ChalkInstance } from 'chalk';
import type { Failure } from '../failure.ts';
import type { Notices } from '../messages/catalogue.ts';
import type { OutputFile } from '../output/output-file.ts';
import type { OwnStreams } from '../output/own-streams.ts';
import type { Limit, Sample } from '../values/sample.ts';
import type { ShownEnding } from './ending.ts';
import { tellGitHub } from './github.ts';
import { History } from './history.ts';
import { isInBackground, liveText } from './live-line.ts';
import type { PlotContent } from './plot/plot.ts';
import { PlotFile } from './plot-file.ts';
import { glyphsFor, summaryLines } from './summary.ts';
import { ValuesFile } from './values-file.ts';

export type { ShownEnding };

const LIVE_EVERY_MS = 200;
const PREFIX = 'pipewatch: ';
const WIDTH_OF_A_LOG = 100;

export interface ShowOptions {
  valuesFile: OutputFile | undefined;
  plotFile: OutputFile | undefined;
  limits: Limit[];
  /** The command or the source, as raw text. */
  title: string;
  quiet: boolean;
  /** stderr is a terminal, and no output is being shown. */
  live: boolean;
  colour?: boolean;
  streams: OwnStreams;
  notices: Notices;
}

/** No earlier file is touched before `start`. */
export class Show {
  private readonly options: ShowOptions;
  private plot: PlotFile | undefined;
  private values: ValuesFile | undefined;
  private readonly chalk: ChalkInstance;
  private readonly series = new Map<string, History>();
  private liveTimer: NodeJS.Timeout | undefined;

  constructor(options: ShowOptions) {
    this.options = options;
    this.chalk = new Chalk({ level: options.colour ? 1 : 0 });
  }

  /** Set while --values waits for a slow reader. No more output should be read until it resolves. */
  get backlog(): Promise<void> | undefined {
    return this.options.valuesFile?.backlog;
  }

  /** Resolves once slow readers have had all of --values and --plot. */
  written(): Promise<unknown> {
    return Promise.all([this.backlog, this.options.plotFile?.backlog]);
  }

  /** At the launch. */
  start(): void {
    const { live, quiet, plotFile, valuesFile, title, limits, notices } = this.options;
    const launchedAt = performance.now();
    const content = (ending?: ShownEnding): PlotContent => ({ title, limits, ending, series: this.inOrder(ending) });
    this.plot = plotFile && new PlotFile(plotFile, content, notices);
    this.values = valuesFile && new ValuesFile(valuesFile);
    if (live && !quiet && process.env.TERM !== 'dumb') {
      this.liveTimer = setInterval(() => this.redrawLive(performance.now() - launchedAt), LIVE_EVERY_MS).unref();
    }
  }

  sample(sample: Sample): void {
    (this.series.get(sample.name) ?? this.addHistory(sample.name)).add(sample.value);
    this.values?.add(sample);
  }

  /** Ends the live line, before a script runs or output is shown. */
  pauseLive(): void {
    clearInterval(this.liveTimer);
    this.options.streams.setLiveLine(undefined);
  }

  /** Completes --values and --plot, before the report is written. Returns what went wrong with the plot. */
  finishFiles(ending: ShownEnding): Failure | undefined {
    this.values?.finish();
    return this.plot?.finish(ending);
  }

  /** The closing summary and GitHub's files, just before the status line. */
  conclude(ending: ShownEnding): void {
    const { streams, quiet, title, limits, notices } = this.options;
    const series = this.inOrder(ending);
    if (!quiet) {
      const width = (streams.columns ?? WIDTH_OF_A_LOG) - PREFIX.length - 1;
      const lines = summaryLines(series, width, glyphsFor(process.env), (spark) => this.chalk.cyan(spark));
      for (const line of lines) streams.say(this.prefixed(line));
    }
    if (process.env.GITHUB_ACTIONS === 'true') tellGitHub({ title, series, limits, ending }, notices);
  }

  private addHistory(name: string): History {
    const series = new History(name);
    this.series.set(name, series);
    return series;
  }

  /** As they first appeared, but those that a condition reads come first, so that they are never left out. */
  private inOrder(ending?: ShownEnding): History[] {
    const deciding = new Set([...this.options.limits.map(({ name }) => name), ...Object.keys(ending?.groups ?? {})]);
    return [...this.series.values()].sort((a, b) => Number(deciding.has(b.name)) - Number(deciding.has(a.name)));
  }

  private redrawLive(elapsedMs: number): void {
    const { streams } = this.options;
    const width = (streams.columns ?? 0) - PREFIX.length - 1;
    if (width <= 0 || isInBackground()) return;
    streams.setLiveLine(this.prefixed(liveText(elapsedMs, this.inOrder(), width)));
  }

  private prefixed(text: string): string {
    return `${this.chalk.bold(PREFIX.trim())} ${text}`;
  }
}

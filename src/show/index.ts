/** Shows a run: the closing summary, the live line, --values, --plot and GitHub's files. Loaded only when used. */
import { Failure } from '../failure.ts';
import type { Printer } from '../messages/printer.ts';
import type { OutputFile, OutputSetup } from '../output/output-file.ts';
import { givesNames, type Plan } from '../plan.ts';
import { isOnGitHub, quoteForShell } from '../text.ts';
import type { Survey } from '../values/list/survey.ts';
import type { Limit, Sample, SteadyValue } from '../values/sample.ts';
import type { Series } from '../values/series.ts';
import { tellGitHub } from './github.ts';
import { History } from './history.ts';
import type { Listing } from './list.ts';
import { startLiveLine } from './live-line.ts';
import { placesTable } from './places.ts';
import { PlotFile } from './plot-file.ts';
import type { ShownEnding, ShownRun } from './shown-run.ts';
import { glyphsFor, summaryLines } from './summary.ts';
import { ValuesFile } from './values-file.ts';

const WIDTH_OF_A_LOG = 100;

export interface ShowOptions extends OutputSetup {
  printer: Printer;
  valuesFile: OutputFile | undefined;
  plotFile: OutputFile | undefined;
  /** Set if every name is read. */
  listing?: Listing | undefined;
  /** stderr is a terminal, and no output is being shown. */
  live: boolean;
}

/** No earlier file is touched before `start`. */
export class Show {
  private readonly options: ShowOptions;
  private plot: PlotFile | undefined;
  private values: ValuesFile | undefined;
  private readonly limits: Limit[];
  private readonly series = new Map<string, History>();
  /** Set if no rule gives names, so that the values to draw come from the list. */
  private readonly drawn: Listing | undefined;
  private steadyValues = (): SteadyValue[] => [];
  private endLiveLine = (): void => {};

  constructor(options: ShowOptions) {
    this.options = options;
    this.limits = options.plan.conditions.flatMap(({ limits }) => limits);
    this.drawn = givesNames(options.plan) ? undefined : options.listing;
  }

  /** Set while --values waits for a slow reader. No more output should be read until it resolves. */
  get backlog(): Promise<void> | undefined {
    return this.options.valuesFile?.backlog;
  }

  get survey(): Survey | undefined {
    return this.options.listing?.survey;
  }

  /** Resolves once slow readers have had all of --values and --plot. */
  written(): Promise<unknown> {
    return Promise.all([this.backlog, this.options.plotFile?.backlog]);
  }

  /** At the launch. */
  start(steadyValues: () => SteadyValue[]): void {
    this.steadyValues = steadyValues;
    const { live, streams, printer, plotFile, valuesFile, notices } = this.options;
    const launchedAt = performance.now();
    this.plot = plotFile && new PlotFile(plotFile, (ending) => this.shown(ending), notices);
    this.values = valuesFile && new ValuesFile(valuesFile);
    if (this.drawn && valuesFile) {
      this.drawn.onSample = (name, value) =>
        this.values?.add({ name, value, seconds: (performance.now() - launchedAt) / 1000 });
    }
    if (live && !printer.quiet && process.env.TERM !== 'dumb') {
      this.endLiveLine = startLiveLine(streams, printer, () => this.inOrder());
    }
  }

  sample(sample: Sample): void {
    (this.series.get(sample.name) ?? this.addHistory(sample.name)).add(sample.value);
    this.values?.add(sample);
  }

  /** Ends the live line, before a script runs or output is shown. */
  endLive(): void {
    this.endLiveLine();
  }

  /** Prints the table of --list, while stdout is still open. */
  list(named: Series[]): void {
    const { listing, plan, streams, notices, reasons } = this.options;
    if (plan.list && notices.said.some(({ notice }) => notice.code === 'compressed-input')) {
      reasons.fail(new Failure('--list cannot read compressed input'));
      return;
    }
    const shown = plan.list ? named.filter(({ isShown }) => isShown) : [];
    const table = shown.length > 0 ? placesTable(shown) : listing?.table(named, (name) => this.series.get(name));
    if (table === '') notices.raise({ code: 'no-names', isPerStep: plan.perStep !== undefined });
    if (table && plan.list) streams.stdout.write(Buffer.from(table));
  }

  /** Completes --values and --plot, before the report is written. */
  finishFiles(ending: ShownEnding): void {
    this.values?.finish();
    this.plot?.finish(ending);
  }

  /** The closing summary and GitHub's files, just before the status line. */
  conclude(ending: ShownEnding): void {
    const { plan, streams, printer, notices } = this.options;
    const shown = this.shown(ending);
    if (!printer.quiet && !plan.list) {
      const width = printer.roomIn(streams.columns ?? WIDTH_OF_A_LOG);
      const lines = summaryLines(shown.series, width, glyphsFor(process.env), (spark) => printer.chalk.cyan(spark));
      for (const line of lines) streams.say(printer.prefixed(line));
    }
    if (isOnGitHub()) tellGitHub({ ...shown, ending }, notices);
  }

  private shown(ending?: ShownEnding): ShownRun {
    for (const { name, isExpression, steady } of this.steadyValues()) {
      const history = isExpression ? undefined : this.series.get(name);
      if (history) history.steady = Number.isNaN(steady?.mean) ? undefined : steady;
    }
    return { title: titleOf(this.options.plan), limits: this.limits, ending, series: this.inOrder(ending) };
  }

  private addHistory(name: string): History {
    const series = new History(name);
    this.series.set(name, series);
    return series;
  }

  /** As they first appeared, but those that a condition reads come first, so that they are never left out. */
  private inOrder(ending?: ShownEnding): History[] {
    if (this.drawn) return this.drawn.series;
    const deciding = new Set([...this.limits.map(({ name }) => name), ...Object.keys(ending?.groups ?? {})]);
    return [...this.series.values()].sort((a, b) => Number(deciding.has(b.name)) - Number(deciding.has(a.name)));
  }
}

function titleOf({ target, files }: Plan): string {
  if (target.kind === 'command') return target.script ?? target.program.argv.map(quoteForShell).join(' ');
  return files.join(', ') || (target.kind === 'pid' ? `pid ${target.pid}` : 'stdin');
}

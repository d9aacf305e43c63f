import type { Notices } from '../messages/catalogue.ts';
import type { OutputFile } from '../output/output-file.ts';
import { drawPlot } from './plot/plot.ts';
import type { ShownEnding, ShownRun } from './shown-run.ts';

const REDRAW_EVERY_MS = 3000;

/** --plot: drawn every few seconds, and at the end. */
export class PlotFile {
  private readonly file: OutputFile;
  private readonly content: (ending?: ShownEnding) => ShownRun;
  private readonly notices: Notices;
  private timer: NodeJS.Timeout | undefined;
  private samplesDrawn: number | undefined;

  constructor(file: OutputFile, content: (ending?: ShownEnding) => ShownRun, notices: Notices) {
    this.file = file;
    this.content = content;
    this.notices = notices;
    file.removeEarlier();
    if (!file.isStream) this.timer = setInterval(() => this.redraw(), REDRAW_EVERY_MS).unref();
  }

  finish(ending: ShownEnding): void {
    clearInterval(this.timer);
    this.file.finishWith(drawPlot(this.content(ending)));
  }

  /** A failure here stops nothing: the next drawing holds all that this one would have. */
  private redraw(): void {
    const content = this.content();
    const samples = content.series.reduce((sum, { count }) => sum + count, 0);
    if (samples === this.samplesDrawn) return;
    const failure = this.file.replace(drawPlot(content));
    if (!failure) this.samplesDrawn = samples;
    else this.notices.raise({ code: 'plot-not-written', failure: failure.message });
  }
}

import type { Failure } from '../failure.ts';
import type { Notices } from '../messages/catalogue.ts';
import { WholeFile } from '../output/whole-file.ts';
import type { ShownEnding } from './ending.ts';
import { drawPlot, type PlotContent } from './plot/plot.ts';

const REDRAW_EVERY_MS = 3000;

/** --plot: drawn every few seconds, and at the end. */
export class PlotFile {
  private readonly file: WholeFile;
  private readonly content: (ending?: ShownEnding) => PlotContent;
  private readonly notices: Notices;
  private timer: NodeJS.Timeout | undefined;
  private samplesDrawn: number | undefined;

  /** Throws if the path cannot be written, and leaves an earlier file as it is. */
  constructor(path: string, content: (ending?: ShownEnding) => PlotContent, notices: Notices) {
    this.file = new WholeFile(path, 'plot');
    this.content = content;
    this.notices = notices;
  }

  start(): void {
    this.file.removeEarlier();
    if (!this.file.isStream) this.timer = setInterval(() => this.redraw(), REDRAW_EVERY_MS).unref();
  }

  finish(ending: ShownEnding): Failure | undefined {
    clearInterval(this.timer);
    return this.file.write(drawPlot(this.content(ending)));
  }

  /** A failure here stops nothing: the next drawing holds all that this one would have. */
  private redraw(): void {
    const content = this.content();
    const samples = content.series.reduce((sum, { count }) => sum + count, 0);
    if (samples === this.samplesDrawn) return;
    const failure = this.file.write(drawPlot(content));
    if (!failure) this.samplesDrawn = samples;
    else this.notices.raise({ code: 'plot-not-written', failure: failure.message });
  }
}

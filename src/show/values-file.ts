import { ftruncateSync } from 'node:fs';
import { attempt } from '../failure.ts';
import type { OutputFile } from '../output/output-file.ts';
import type { Sink } from '../output/sink.ts';
import { printable } from '../text.ts';
import type { Sample } from '../values/sample.ts';

const BATCH_LENGTH = 64 * 1024;
const MAX_CACHED_NAMES = 4096;

/** --values: every sample as a row of CSV. */
export class ValuesFile {
  private readonly file: OutputFile;
  private readonly sink: Sink;
  private readonly cells = new Map<string, string>();
  private batch = 'seconds,name,value\n';
  private wholeBytes = 0;
  private seconds = NaN;
  private secondsCell = '';

  constructor(file: OutputFile) {
    this.file = file;
    this.sink = file.begin();
    this.flush();
  }

  add({ seconds, name, value }: Sample): void {
    if (seconds !== this.seconds) [this.seconds, this.secondsCell] = [seconds, seconds.toFixed(3)];
    if (this.cells.size > MAX_CACHED_NAMES) this.cells.clear();
    if (!this.cells.has(name)) this.cells.set(name, textCell(name));
    if (this.batch === '') setImmediate(() => this.flush());
    this.batch += `${this.secondsCell},${this.cells.get(name)},${value}\n`;
    if (this.batch.length >= BATCH_LENGTH) this.flush();
  }

  finish(): void {
    this.flush();
    this.file.close();
  }

  private flush(): void {
    const { sink, file } = this;
    const rows = Buffer.from(this.batch);
    this.batch = '';
    if (rows.length === 0 || sink.error) return;
    sink.write(rows);
    if (!sink.error) this.wholeBytes += rows.length;
    // Half a row would read as another number.
    else if (!file.isStream) attempt(() => ftruncateSync(sink.fd, this.wholeBytes));
  }
}

/** A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@`, and in some locales starts a cell at `;`. */
export function textCell(text: string): string {
  const inert = printable(text).replace(/(?<=^|;)(?=[\s"]*[=+\-@])/g, "'");
  return /[",;]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

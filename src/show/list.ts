/** --list, and the names of --plot and --values where no rule gives any. Loaded only when used. */
import type { Notices } from '../messages/catalogue.ts';
import type { Rules } from '../plan.ts';
import { counted, printable, quotedName } from '../text.ts';
import { Survey, type SurveyEvents } from '../values/list/survey.ts';
import type { Series } from '../values/series.ts';
import { UnitCheck } from '../values/unit-check.ts';
import { column, formatValue } from './format.ts';
import { History } from './history.ts';
import { glyphsFor, sparkline } from './summary.ts';

const MAX_SHOWN = 40;
/** Most logs have a text like `3-D` after some word, so only a gap in one of the first names gets a warning. */
const MOST_WATCHED = 10;
const TITLES = ['name', '', 'count', 'first', 'last'];
const DATE_OR_FRACTION = /\d[:/]/;
const WITH_COMMA = /^-?\d[\d .]{0,20},\d[\d,.e+-]*$/i;
const SPARK_WIDTH = 16;
/** A thousand names may be listed, so each keeps less than a plot would. */
const BUCKETS = 200;

/** Every name that the output has, with the history of those that are listed. */
export class Listing {
  readonly survey: Survey;
  /** Told of each sample of a listed name. */
  onSample: ((name: string, value: number) => void) | undefined;
  private readonly histories = new Map<string, History>();
  /** The first text that stood where a name's number should. */
  private readonly gaps = new WeakMap<Series, string>();
  private readonly notices: Notices;
  private hasWarned = false;

  constructor({ ignoreCase, perStep }: Rules, notices: Notices) {
    this.notices = notices;
    const events: SurveyEvents = {
      onListed: (name) => this.recorderOf(name),
      onGap: (series, text) => this.noteGap(series, text),
      onForget: (name) => this.histories.delete(name),
    };
    this.survey = new Survey(ignoreCase, events, perStep);
  }

  /** For a plot or a summary: the names that change, or all if none does. */
  get series(): History[] {
    const { listed } = this.survey;
    const changing = listed.filter(({ changes }) => changes);
    return (changing.length > 0 ? changing : listed).flatMap(({ name }) => this.histories.get(name) ?? []);
  }

  /** `named` are the values of conditions and `--track`, which come first. */
  table(named: Series[], historyOf: (name: string) => History | undefined): string {
    const glyphs = glyphsFor(process.env);
    const all = [
      ...named.filter(({ count }) => count > 0).map((series) => ({ series, history: historyOf(series.name) })),
      ...this.survey.beside(named).map((series) => ({ series, history: this.histories.get(series.name) })),
    ];
    if (all.length === 0) return '';
    for (const { series } of all.slice(0, MOST_WATCHED)) if (series.count > 1) this.warnOfGap(series);
    const rows = all.slice(0, MAX_SHOWN).map(({ series: { name, count, first, last }, history }) => {
      const spark = history && count > 1 ? sparkline(history, SPARK_WIDTH, glyphs) : '';
      return [printable(quotedName(name)), spark, String(count), formatValue(first), formatValue(last)];
    });
    const lines = inColumns([TITLES, ...rows]);
    const left = all.length - rows.length + this.survey.dropped;
    return `${[...lines, ...(left > 0 ? [`and ${counted(left, 'more name')}`] : [])].join('\n')}\n`;
  }

  /** A name whose numbers all have a comma is never listed, so it gets its warning as soon as they change. */
  private noteGap(series: Series, text: string): void {
    if (this.hasWarned || !/\p{Nd}/u.test(text) || DATE_OR_FRACTION.test(text)) return;
    const first = this.gaps.get(series);
    // A slice would keep its whole chunk of output in memory.
    if (first === undefined) this.gaps.set(series, structuredClone(text));
    else if (text !== first && WITH_COMMA.test(first)) this.warnOfGap(series);
  }

  private warnOfGap(series: Series): void {
    const text = this.gaps.get(series);
    if (this.hasWarned || text === undefined) return;
    this.hasWarned = true;
    new UnitCheck(series.name, this.notices).refuse(text);
  }

  private recorderOf(name: string): (value: number) => void {
    const history = new History(name, BUCKETS);
    return (value) => {
      if (history.count === 0) this.histories.set(name, history);
      history.add(value);
      this.onSample?.(name, value);
    };
  }
}

/** Names and sparklines stand to the left, and numbers to the right. */
function inColumns(rows: string[][]): string[] {
  const cellsAt = (at: number): string[] => rows.map((row) => row[at] ?? '');
  const columns = TITLES.map((_, at) => column(cellsAt(at), at < 2 ? 'left' : 'right'));
  return rows.map((_, row) => columns.map((cells) => cells[row]).join('  '));
}

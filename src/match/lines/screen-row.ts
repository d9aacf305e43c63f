import { withoutEscapes } from './visible.ts';

/** A move to the right stops here, as at a terminal's edge, so that a few bytes cannot make endless blanks. */
const COLUMNS = 512;
const TAB_STOP = 8;
/** What the further cells of a wide character or a tab hold. */
const COVERED = '';
const ERASE_TO_END = /\x1b\[0?K/;
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;
const JOINS_PREVIOUS = /[\p{Mn}\p{Me}\p{Cf}]/u;

/** One row of a terminal, for a line in which the cursor has moved. */
export class ScreenRow {
  /** Whether the cursor has gone back over some of the text. */
  wentBack = false;

  private cells: string[] = [];
  private column = 0;
  private savedColumn = 0;
  /** Known only after a move that names it. */
  private number: number | undefined;

  get width(): number {
    return this.cells.length;
  }

  /** What the row would show after this text too. */
  showing(written = ''): string {
    if (written === '') return this.cells.join('');
    const copy = new ScreenRow();
    copy.cells = [...this.cells];
    copy.column = this.column;
    copy.write(written);
    return copy.showing();
  }

  /** The text may hold any escape but a move. */
  write(written: string): void {
    written.split(ERASE_TO_END).forEach((part, index) => {
      if (index > 0) this.remove(Infinity);
      for (const character of withoutEscapes(part)) this.put(character);
    });
  }

  /** Carries out a move. If that ends a line that has text, returns the text. */
  move(move: string): string | undefined {
    if (move === '\b') return this.goTo(Math.max(0, this.column - 1));
    const [first = 0, second = 0] = move.slice(2, -1).split(';').map(Number);
    const count = Math.max(1, first);
    switch (move.replace(/^\x1b|[\d;]+(?=.)/g, '')) {
      case '[C':
      case '[a':
        return this.goTo(this.column + count);
      case '[D':
        return this.goToOrEnd(this.column - count);
      case '[G':
      case '[`':
        return this.goToOrEnd(count - 1);
      case '[H':
      case '[f':
        return this.place(count, Math.max(1, second) - 1);
      case '7':
      case '[s':
        this.savedColumn = this.column;
        return undefined;
      case '8':
      case '[u':
        return this.savedColumn > 0 ? this.goTo(this.savedColumn) : this.leave();
      case '[J':
      case '[K':
        // What is wiped out whole was shown until now, so it is a line of its own.
        if (first === 1 || first === 2) return this.end(this.column);
        return first === 0 ? this.remove(Infinity) : undefined;
      case '[P':
        return this.remove(count);
      case '[X':
        return this.erase(count);
      case '[@':
        return this.insert(Math.min(count, COLUMNS));
      default:
        return this.leave();
    }
  }

  /** Forgets all but the last cells, which are then the whole row. */
  keepLast(count: number): void {
    this.column = Math.max(0, this.column - this.cells.splice(0, this.width - count).length);
    this.savedColumn = 0;
  }

  private put(character: string): void {
    if (character > '~' && this.column > 0 && this.column <= this.width && JOINS_PREVIOUS.test(character)) {
      const index = this.startOfCharacterAt(this.column - 1);
      // Marks that are written again and again must not pile up.
      this.cells[index] = `${this.cells[index]}${character}`.slice(0, 16);
      return;
    }
    const wide = character > '~' && WIDE.test(character);
    const width = character === '\t' ? TAB_STOP - (this.column % TAB_STOP) : wide ? 2 : 1;
    // A tab passes over what is there.
    if (character !== '\t' || this.column >= this.width) {
      while (this.width < this.column) this.cells.push(' ');
      this.cutAt(this.column);
      this.cutAt(this.column + width);
      for (let cell = 0; cell < width; cell++) this.cells[this.column + cell] = cell === 0 ? character : COVERED;
    }
    this.column += width;
  }

  /** A wide character that lies across this edge becomes blanks. */
  private cutAt(edge: number): void {
    if (this.cells[edge] !== COVERED) return;
    let past = edge;
    while (this.cells[past] === COVERED) past++;
    this.cells.fill(' ', this.startOfCharacterAt(edge), past);
  }

  private startOfCharacterAt(cell: number): number {
    return cell > 0 && this.cells[cell] === COVERED ? this.startOfCharacterAt(cell - 1) : cell;
  }

  private remove(count: number): undefined {
    this.cutAt(this.column);
    this.cutAt(this.column + count);
    this.cells.splice(this.column, count);
  }

  private erase(count: number): undefined {
    if (this.column + count >= this.width) return this.remove(count);
    this.cutAt(this.column);
    this.cutAt(this.column + count);
    this.cells.fill(' ', this.column, this.column + count);
  }

  private insert(count: number): undefined {
    this.cutAt(this.column);
    if (this.column < this.width) this.cells.splice(this.column, 0, ...' '.repeat(count));
  }

  private goTo(column: number): undefined {
    this.column = Math.min(column, Math.max(COLUMNS, this.width + 1, this.column));
    this.wentBack ||= this.column < this.width;
  }

  private goToOrEnd(column: number): string | undefined {
    return column > 0 ? this.goTo(column) : this.end(0);
  }

  private place(number: number, column: number): string | undefined {
    if (number === this.number) return this.goToOrEnd(column);
    this.number = number;
    return this.end(column);
  }

  private leave(): string | undefined {
    this.number = undefined;
    return this.end(0);
  }

  private end(column: number): string | undefined {
    const text = this.width > 0 ? this.showing() : undefined;
    this.cells = [];
    this.savedColumn = 0;
    this.wentBack = false;
    this.goTo(column);
    return text;
  }
}

/** What labels and tables find in a line. They know nothing of which names are wanted. */
import type { Spot } from '../tokens/line.ts';

/** The text before a number. Its offsets are in the text of the line's shape. */
export interface Label {
  kind: 'label';
  /** Where a name must end to be this label's: before its remark, and after it. */
  nameEnd: number;
  remarkEnd: number;
  /** Empty after `=`, `:` or blanks. Otherwise it is `<`, `is`, `....`, `|`, or `(` before a list of numbers. */
  form: string;
  /** What stands between the name and the number, without blanks. */
  sign: string;
  /** Which of the line's numbers is the first after it, counted from 1. */
  firstNumber: number;
  /** How many numbers with no label of their own come straight after this one. */
  followers: number;
}

/** One column of a table. */
export interface Column {
  kind: 'column';
  /** What it may be called, the fullest name first. */
  names: string[];
  heading: string;
  /** All the headings of its table. */
  headings: string[];
  /** Its table's first row had a number for each heading, and nothing else. */
  isPlain: boolean;
  /** Its table's first row started with a word, so the table lists things and not steps. */
  isInventory: boolean;
}

/** A cell of a line that holds only numbers, counted from 1. */
export interface Position {
  kind: 'position';
  index: number;
}

/** A number and its place. It holds for all lines of one shape, and `spot` tells where the number is in each. */
export interface Finding<Place = Label | Column | Position> {
  place: Place;
  spot: Spot;
  /** Undefined where the place holds no plain number, but text such as `12:30` or `1,200`. */
  unit: string | undefined;
}

/** The lines under a heading such as AVERAGES. */
export interface Summary {
  heading: string;
  /** Its heading says that its numbers are statistics of earlier samples, and so no samples themselves. */
  isStatistics: boolean;
}

/** Why a table's numbers may not be what they seem. */
export type TableDoubt =
  /** The row fits the table, but came after this line, which may have started another. */
  | { kind: 'other-table'; after: string }
  /** This earlier line was taken for a row, or was not, and the present one shows that this may have been wrong. */
  | { kind: 'earlier-row'; line: string; wasRead: boolean };

/** A line as a row of one table. */
export interface FoundRow {
  findings: Finding<Column>[];
  /** The same object for all rows under one printing of a header. */
  table: { header: string; summary: Summary | undefined };
  doubt: TableDoubt | undefined;
}

// Log Parser's NAT, CSV, TSV and W3C outputs.
import { EOL } from 'node:os';
import stringWidth from 'fast-string-width';
import { printable } from '../../../common/wording';
import { MAY_CHANGE, spreadsheetText } from '../../../export/formulas';
import type { Value } from '../../results';
import type { Column } from '../compile';
import { isNumber } from '../values';

export interface TextOptions {
  headers: boolean;
  /** NAT's. */
  rowsPerPage: number;
  pads: boolean;
  alignsRight: boolean;
  separator: string;
  quotesAll: boolean;
  /** W3C's: a space in a value becomes "+". */
  encodesSpaces: boolean;
}

/** Turns rows into text, as they come. */
export interface Writer {
  head: string;
  add(row: Value[]): string;
  end(): string;
}

export type WriterOf = (columns: Column[], options: TextOptions) => Writer;

/** More rows than this are not held to find their widths. */
const MAX_MEASURED = 50_000;
/** One very long value must not pad every other row to its length. */
const MAX_PADDING = 300;

export function plainText(value: Value, { type }: Column): string | null {
  if (value === null) return null;
  if (typeof value !== 'number') return value as string;
  return type === 'real' ? value.toFixed(6) : String(value);
}

const widthOf = (text: string): number => (/^[ -~]*$/.test(text) ? text.length : stringWidth(text));

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

const nat: WriterOf = (columns, { headers, rowsPerPage, pads, alignsRight, separator }) => {
  const titles = columns.map(({ name }) => printable(name));
  let [held, count] = [[] as string[][], 0];
  const flush = (): string => {
    if (held.length === 0) return '';
    const first = count - held.length;
    const hasHeading = headers && first % rowsPerPage === 0;
    const measured = hasHeading ? [titles, ...held] : held;
    const widths = titles.map((_, index) =>
      Math.min(
        MAX_PADDING,
        measured.reduce((most, cells) => Math.max(most, widthOf(cells[index])), 0),
      ),
    );
    const pad = (text: string, index: number): string => {
      const padding = pads ? ' '.repeat(Math.max(0, widths[index] - widthOf(text))) : '';
      return alignsRight ? padding + text : text + (index < titles.length - 1 ? padding : '');
    };
    const dashes = titles.map((title, index) => '-'.repeat(pads ? widths[index] : widthOf(title)));
    const lines = [...(hasHeading ? [titles, dashes] : []), ...held].map(
      (cells) => cells.map(pad).join(separator) + EOL,
    );
    held = [];
    return (hasHeading && first > 0 ? EOL : '') + lines.join('');
  };
  return {
    head: '',
    add(row) {
      held.push(row.map((value, index) => printable(plainText(value, columns[index]) ?? '-')));
      return ++count % rowsPerPage === 0 || held.length === MAX_MEASURED ? flush() : '';
    },
    end: flush,
  };
};

/** Where ";" divides a spreadsheet's cells, such a piece would run on into the next value unless a quote ends it. */
const RUNS_ON = /;\s*[-+@]/;

const NEEDS_CARE = new RegExp(MAY_CHANGE);

const delimited =
  (lineEnd: string): WriterOf =>
  (columns, { headers, separator, quotesAll }) => {
    const textCell = (value: string): string => {
      const text = NEEDS_CARE.test(value) ? spreadsheetText(value) : value;
      return quotesAll || text.includes('"') || text.includes(separator[0]) || RUNS_ON.test(text) ? quoted(text) : text;
    };
    const cell = (value: Value, index: number): string => {
      const text = plainText(value, columns[index]);
      return text === null ? '' : isNumber(columns[index].type) ? text : textCell(text);
    };
    return {
      head: headers ? columns.map(({ name }) => textCell(name)).join(separator) + lineEnd : '',
      add: (row) => row.map(cell).join(separator) + lineEnd,
      end: () => '',
    };
  };

const w3c: WriterOf = (columns, { separator, quotesAll, encodesSpaces }) => {
  const cell = (value: Value, index: number): string => {
    const own = printable(plainText(value, columns[index]) ?? '');
    const text = encodesSpaces ? own.replaceAll(separator, '+') : own;
    if (text === '') return '-';
    // A value must not pass for two, or for a directive.
    return (quotesAll && columns[index].type === 'string') || text.includes(separator) || /^["#]/.test(text)
      ? quoted(text)
      : text;
  };
  const directives = {
    Software: 'IIS Log Analyzer',
    Version: '1.0',
    Date: new Date().toISOString().slice(0, 19).replace('T', ' '),
    Fields: columns.map(({ name }) => printable(name).replace(/\s/g, '+')).join(' '),
  };
  return {
    head: Object.entries(directives)
      .map(([name, value]) => `#${name}: ${value}${EOL}`)
      .join(''),
    add: (row) => row.map(cell).join(separator) + EOL,
    end: () => '',
  };
};

export const TEXT_FORMATS = {
  NAT: { writer: nat, separator: ' ' },
  CSV: { writer: delimited('\r\n'), separator: ',' },
  TSV: { writer: delimited(EOL), separator: '\t' },
  W3C: { writer: w3c, separator: ' ' },
};

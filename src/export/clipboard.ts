import { spreadsheetText } from './formulas';

/** A spreadsheet takes a quote at the start of a cell as opening one that may run on over tabs and lines. */
const quoted = (text: string): string => (text.startsWith('"') ? `"${text.replaceAll('"', '""')}"` : text);

/** Rows as a spreadsheet pastes them. */
export const tabSeparated = (rows: (string | null)[][]): string =>
  rows.map((cells) => `${cells.map((cell) => quoted(spreadsheetText(cell ?? ''))).join('\t')}\r\n`).join('');

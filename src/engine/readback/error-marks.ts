import { topN } from '../../analysis/top-n';
import { explainRow, isServerError } from '../../analysis/aggregates/error-groups';
import type { TableView } from '../../analysis/columns/table-view';
import { describeRequest, type RequestRow } from '../../analysis/aggregates/requests';
import type { FieldId } from '../../fields/catalogue';
import { NO_STATUS } from '../../table/batch-layout';
import type { DataSet } from '../indexing/data-set';
import { EntryReader, type Entry } from './entry-reader';
import { valuesOf } from './line-values';

export interface ErrorMark extends RequestRow {
  /** Where the status stands, or the reason where there is none. Both characters are 0 to mark the whole line. */
  markedLine: number;
  start: number;
  end: number;
  explanation: string;
}

function markOf({ reader, bytes, line }: Entry, marked: FieldId): Pick<ErrorMark, 'markedLine' | 'start' | 'end'> {
  const { start = 0, end = 0 } = valuesOf(reader, bytes).values.find(({ role }) => role === marked) ?? {};
  const linesBefore = bytes
    .toString()
    .slice(0, start)
    .split(/\r\n|\r|\n/);
  const column = linesBefore[linesBefore.length - 1].length;
  return { markedLine: line + linesBefore.length - 1, start: column, end: column + end - start };
}

/** The worst errors, in the order of their lines: 5xx, then 4xx, then sign-in handshakes. */
export function errorMarks(data: DataSet, view: TableView, most: number): { marks: ErrorMark[]; total: number } {
  const { status } = view.table;
  // Where records that shared a line were each given their own, no line of the document is theirs.
  const areMoved = data.index.files.some(({ source }) => source.isRenumbered);
  const errors = areMoved ? new Uint32Array(0) : view.errorsIn(view.allRows);
  const gravity = (row: number): number => (isServerError(status[row]) ? 2 : view.falseAlarms[row] ? 0 : 1);
  const worst = topN(errors, most, (a, b) => gravity(b) - gravity(a) || a - b).sort((a, b) => a - b);
  const marks = EntryReader.with(data, (entries) =>
    worst.map((row) => {
      const mark = markOf(entries.read(row), status[row] === NO_STATUS ? 'reason' : 'status');
      return { ...describeRequest(view, row), ...mark, explanation: explainRow(view, row) };
    }),
  );
  return { marks, total: errors.length };
}

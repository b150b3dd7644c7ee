// The requests that stand out among some lines of a file: errors, and slow ones.
import { describeRequest, type RequestRow } from '../../analysis/aggregates/requests';
import type { TableView } from '../../analysis/columns/table-view';
import type { IndexedFile } from '../indexing/indexed-file';

/** A request that took this long or longer is slow. */
const SLOW_MS = 1000;

export type LineMark = Pick<RequestRow, 'line' | 'status' | 'ms' | 'failed'>;

export interface LineMarks {
  marks: LineMark[];
  /** Whether any entry of the file has one. */
  hasDurations: boolean;
}

/** From the index, so they agree with the dashboard and no text is read. */
export function lineMarks(view: TableView, file: IndexedFile, firstLine: number, lastLine: number): LineMarks {
  const { table } = view;
  const marks: LineMark[] = [];
  for (let above = lastLine; above >= firstLine;) {
    const row = table.rowAtOrAbove(file.number, above);
    if (row === undefined) break;
    const { line } = table.placeOf(row);
    const slow = table.duration[row] >= SLOW_MS;
    if (line >= firstLine && (slow || table.failed[row])) {
      const { status, ms, failed } = describeRequest(view, row);
      marks.push({ line, status, ms, failed });
    }
    above = line - 1;
  }
  return { marks: marks.reverse(), hasDurations: file.has.durations };
}

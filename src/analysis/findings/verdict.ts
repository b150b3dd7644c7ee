// What to say where there are no findings. That nothing stands out does not make a log normal.
import { formatShare } from '../../common/wording';
import { NO_STATUS, NO_TIME } from '../../table/batch-layout';
import type { RequestTable } from '../../table/request-table';
import type { TableView } from '../columns/table-view';
import type { Rows } from '../rows';
import { keepRows } from '../row-predicates';
import { timeRange } from '../aggregates/summary';
import { sizeOf } from '../weights';
import { isServerFailure } from './symptoms/symptoms';

export interface Verdict {
  /** Whether periods could be set against each other at all. */
  judged: boolean;
  text: string;
}

/** The least that the search needs: a period of its own, and a baseline beside it. */
const MIN_RECORDS = 40;
const MIN_SECONDS = 600;
const MANY_FAILURES = 0.05;

function obstacle(view: TableView, rows: Rows): string | undefined {
  const range = timeRange(view, rows);
  if (rows.length === 0) return 'there are no entries';
  if (!range) return 'the entries have no time';
  let dated = 0;
  if (!rows.some((row) => view.table.time[row] !== NO_TIME && ++dated === MIN_RECORDS))
    return 'there are too few entries';
  return range.last - range.first < MIN_SECONDS ? 'the entries cover too short a time' : undefined;
}

/** A sentence for each of errors and latency that the rows say nothing about. */
export function notJudged({ status, failed, duration }: RequestTable, rows: Rows): string[] {
  const hasStatus = rows.some((row) => status[row] !== NO_STATUS || failed[row]);
  const hasDuration = rows.some((row) => !Number.isNaN(duration[row]));
  return [
    ...(hasStatus ? [] : ['Errors were not judged: no entry has a status.']),
    ...(hasDuration ? [] : ['Latency was not judged: no entry has a duration.']),
  ];
}

export function verdict(view: TableView, rows: Rows): Verdict {
  const { table } = view;
  const failures = keepRows(view.errorsIn(rows), (row) => isServerFailure(table, row));
  const share = sizeOf(table, failures).requests / sizeOf(table, rows).requests;
  const failing =
    share >= MANY_FAILURES &&
    `The server failed ${formatShare(share)} of the ${rows.length < table.rows ? 'matching ' : ''}requests.`;
  const reason = obstacle(view, rows);
  const sentences = reason
    ? [`No period could be judged: ${reason}.`, failing]
    : ['No period stands out from the rest.', failing, ...notJudged(table, rows)];
  return { judged: !reason, text: sentences.filter(Boolean).join(' ') };
}

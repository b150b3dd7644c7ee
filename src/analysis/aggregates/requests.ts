import { isoTime } from '../../common/wording';
import { NO_TIME } from '../../table/batch-layout';
import type { Place } from '../../table/request-table';
import { statusOf, type Page } from './error-groups';
import type { TableView } from '../columns/table-view';
import { rowsToRead, textReader } from '../columns/row-texts';
import { FALSE_ALARM_NAMES, type FalseAlarm } from '../columns/false-alarms';
import type { OrderedRows, RowOrder } from './row-order';

export interface RequestRow extends Place {
  time: string | null;
  method: string | null;
  resource: string | null;
  status: number | null;
  substatus: number | null;
  ms: number | null;
  client: string | null;
  failed: boolean;
  falseAlarm: FalseAlarm | null;
}

export type RequestOrder = 'log' | RowOrder;

export interface ListedRequest extends RequestRow {
  /** One for each of the page's columns. */
  values: (string | null)[];
}

export interface RequestPage extends Page<ListedRequest> {
  offset: number;
  columns: string[];
}

export function describeRequest(view: TableView, row: number): RequestRow {
  const { table } = view;
  const { file, line } = table.placeOf(row);
  const { status, substatus } = statusOf(view, row);
  // Spelt out, since spreading is several times slower and a CSV export does this for every row.
  return {
    file,
    line,
    time: table.time[row] === NO_TIME ? null : isoTime(table.time[row]),
    method: table.text('method', row),
    resource: table.text('resource', row),
    status,
    substatus,
    ms: Number.isNaN(table.duration[row]) ? null : table.duration[row],
    client: table.text('client', row),
    failed: table.failed[row] === 1,
    falseAlarm: FALSE_ALARM_NAMES[view.falseAlarms[row]],
  };
}

/** `ordered` holds all the rows of the list. */
export function requestPage(
  view: TableView,
  ordered: OrderedRows,
  offset: number,
  limit: number,
  columns: string[],
): RequestPage {
  const fields = columns.map((name) => view.fields.get(name));
  const readers = fields.map((field) => textReader(view, field));
  const items = Array.from(rowsToRead(view, ordered.slice(offset, offset + limit), fields), (logged) => ({
    ...describeRequest(view, logged.row),
    values: readers.map((read) => read(logged)),
  }));
  return { items, total: ordered.length, offset, columns };
}

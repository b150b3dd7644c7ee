import { NO_STATUS, NO_SUBSTATUS } from '../../table/batch-layout';
import type { Place } from '../../table/request-table';
import { topN, compareNames } from '../top-n';
import { explainCodes } from '../codes/explain';
import type { TableView } from '../columns/table-view';
import type { Rows } from '../rows';
import { HANDSHAKE } from '../columns/false-alarms';

export interface ErrorGroup {
  status: number | null;
  substatus: number | null;
  resource: string | null;
  /** HTTPERR's s-reason. */
  reason: string | null;
  count: number;
  /** How many of them are steps of a Windows sign-in. */
  handshakes: number;
  first: Place;
  explanation: string;
  /** The text of some of its lines, in a report that has no index behind it. */
  samples?: (Place & { text: string })[];
}

export interface Page<Item> {
  items: Item[];
  total: number;
}

export interface ErrorPage extends Page<ErrorGroup> {
  /** Over all pages. */
  statuses: StatusCount[];
}

type StatusCount = Pick<ErrorGroup, 'status' | 'count'>;

interface Tally {
  /** Its first row. */
  row: number;
  kind: number;
  status: number;
  resource: string | null;
  count: number;
  handshakes: number;
  /** The win32 status of all its rows, or -1 if they differ. */
  win32: number;
}

function tally(view: TableView, rows: Rows): Tally[] {
  const { table, falseAlarms } = view;
  const { status, substatus, weight } = table;
  const [resources, reasons, win32] = (['resource', 'reason', 'win32'] as const).map((name) => view.dimension(name));
  const tallies: Tally[] = [];
  // Most resources fail in one way only, and need no map.
  const firstKind = new Array<Tally | undefined>(resources.size);
  const otherKinds = new Map<number, Map<number, Tally>>();
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const resource = resources.keys[row];
    const kind = (reasons.keys[row] * 1024 + status[row]) * 65536 + substatus[row];
    const first = firstKind[resource];
    let group = first?.kind === kind ? first : otherKinds.get(kind)?.get(resource);
    if (!group) {
      tallies.push(
        (group = {
          row,
          kind,
          status: status[row],
          resource: resources.label(resource),
          count: 0,
          handshakes: 0,
          win32: win32.keys[row],
        }),
      );
      if (!first) firstKind[resource] = group;
      else otherKinds.set(kind, (otherKinds.get(kind) ?? new Map<number, Tally>()).set(resource, group));
    }
    const requests = weight ? weight[row] : 1;
    group.count += requests;
    if (falseAlarms[row] === HANDSHAKE) group.handshakes += requests;
    if (group.win32 !== win32.keys[row]) group.win32 = -1;
  }
  return tallies;
}

/** Whether an error is the server's fault. One without a status is, as when a worker process died. */
export const isServerError = (status: number): boolean => status >= 500 || status === NO_STATUS;

export function statusOf({ table }: TableView, row: number): { status: number | null; substatus: number | null } {
  return {
    status: table.status[row] === NO_STATUS ? null : table.status[row],
    substatus: table.substatus[row] === NO_SUBSTATUS ? null : table.substatus[row],
  };
}

/** What a row's codes mean, in a sentence or two. */
export function explainRow(view: TableView, row: number, withWin32 = true): string {
  const { table } = view;
  const win32 = withWin32 ? table.text('win32', row) : null;
  return explainCodes(
    {
      ...statusOf(view, row),
      win32,
      reason: table.text('reason', row),
      dialect: table.dialectOf(row),
    },
    table.failed[row] === 1,
  );
}

export function countByStatus(groups: StatusCount[]): StatusCount[] {
  const counts = new Map<number | null, number>();
  for (const { status, count } of groups) counts.set(status, (counts.get(status) ?? 0) + count);
  const isGrave = ({ status }: StatusCount): number => Number(isServerError(status ?? NO_STATUS));
  return Array.from(counts, ([status, count]) => ({ status, count })).sort(
    (a, b) => isGrave(b) - isGrave(a) || b.count - a.count,
  );
}

/** 5xx first, then the most frequent. */
export function errorGroups(view: TableView, rows: Rows, offset = 0, limit = Infinity): ErrorPage {
  const { table } = view;
  const tallies = tally(view, view.errorsIn(rows));
  const compare = (a: Tally, b: Tally): number =>
    Number(isServerError(b.status)) - Number(isServerError(a.status)) ||
    b.count - a.count ||
    a.status - b.status ||
    compareNames(a.resource, b.resource) ||
    a.row - b.row;
  // A report lists every group, and most of them fail in the same few ways.
  const explanations = new Map<string, string>();
  const explain = ({ row, kind, win32 }: Tally): string => {
    const key = `${kind} ${win32} ${table.dialectOf(row)}`;
    if (!explanations.has(key)) explanations.set(key, explainRow(view, row, win32 >= 0));
    return explanations.get(key) ?? '';
  };
  const items = topN(tallies, offset + limit, compare)
    .slice(offset)
    .map((group) => {
      const { row, resource, count, handshakes } = group;
      const { status, substatus } = statusOf(view, row);
      const reason = table.text('reason', row);
      return {
        status,
        substatus,
        resource,
        reason,
        count,
        handshakes,
        first: table.placeOf(row),
        explanation: explain(group),
      };
    });
  const statuses = countByStatus(tallies).map(({ status, count }) => ({
    status: status === NO_STATUS ? null : status,
    count,
  }));
  return { items, total: tallies.length, statuses };
}

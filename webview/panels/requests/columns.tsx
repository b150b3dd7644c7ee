// The table's columns: which they are, how wide, and how a value shows.
import type { ComponentChildren } from 'preact';
import { useDashboard, type DashboardContext } from '../../dashboard-context';
import { hasField } from '../../controls/field-dropdown';
import { Duration, FALSE_ALARMS, LogText, Status, Tag } from '../../controls/values';
import { fieldTitle, formatCount, type ListedRequest } from '../../protocol';

/** Those that the log has. Status and time come first, so that they show in any width. */
const USUAL = ['time', 'status', 'ms', 'reason', 'method', 'resource', 'client'];
/** In characters. A column that is not listed takes a share of what is left. */
const WIDTHS = new Map(
  Object.entries({
    status: 9,
    substatus: 11,
    win32: 11,
    ms: 11,
    bytes: 11,
    received: 11,
    method: 8,
    port: 7,
    date: 11,
    client: 15,
    server: 15,
  }),
);
const AMOUNTS = ['ms', 'bytes', 'received'];

export interface GridColumn {
  name: string;
  title: string;
  isNumber: boolean;
  /** A track of a CSS grid. */
  width: string;
  cell: (request: ListedRequest, value: string | null) => ComponentChildren;
}

export function useColumns(): { columns: string[]; toggle: (name: string) => void } {
  const { log, view, change } = useDashboard();
  const had = (names: string[]): string[] => names.filter((name) => hasField(log, name));
  const columns = [had(view.columns ?? []), had(USUAL), log.fields.slice(0, 1)].find(({ length }) => length > 0) ?? [];
  const toggle = (name: string): void =>
    change({ columns: columns.includes(name) ? columns.filter((each) => each !== name) : [...columns, name] });
  return { columns, toggle };
}

export function gridColumn(name: string, { log, view, clock }: DashboardContext): GridColumn {
  const [firstDay, lastDay] = [log.whole.from, log.whole.to].map((time) => time && clock.full(time).slice(0, 10));
  const isOneDay = firstDay === lastDay;
  const own = new Map<string, Partial<GridColumn>>([
    [
      'time',
      {
        title: clock.zone ? 'Local' : 'UTC',
        cell: ({ time }) => (time ? clock.full(time).slice(isOneDay ? 11 : 0) : '–'),
      },
    ],
    ['status', { cell: (request) => <Status {...request} /> }],
    [
      'ms',
      {
        title: 'Duration',
        cell: ({ ms }) => <Duration ms={ms} />,
      },
    ],
    [
      'resource',
      {
        cell: ({ resource, falseAlarm }) => (
          <>
            <LogText text={resource} />
            {falseAlarm && <Tag title={FALSE_ALARMS[falseAlarm]}>{falseAlarm}</Tag>}
          </>
        ),
      },
    ],
  ]);
  const isNumber = AMOUNTS.includes(name);
  const characters = name === 'time' ? (isOneDay ? 10 : 19) : WIDTHS.get(name);
  const pixels = new Map(view.widths).get(name);
  return {
    name,
    title: fieldTitle(name),
    isNumber,
    width: pixels ? `${pixels}px` : characters ? `${characters}ch` : `minmax(15ch, ${name === 'resource' ? 2 : 1}fr)`,
    cell: (_, value) =>
      value === null ? (
        '–'
      ) : isNumber && /^\d{1,15}$/.test(value) ? (
        formatCount(Number(value))
      ) : (
        <LogText text={value} />
      ),
    ...own.get(name),
  };
}

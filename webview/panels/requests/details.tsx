import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useDashboard } from '../../dashboard-context';
import { KeepOrExclude } from '../../controls/keep-or-exclude';
import { Pager, useOffset } from '../../controls/pager';
import { Table, type Column } from '../../controls/table';
import { FALSE_ALARMS, Link, LogText, Status, Tag } from '../../controls/values';
import { host } from '../../host';
import {
  cutMiddle,
  formatCount,
  formatDuration,
  printable,
  type Part,
  type Place,
  type Query,
  type RequestOrder,
  type RequestRow,
} from '../../protocol';
import { useAnswer } from '../../use-answer';

const keyOf = ({ file, line }: Place): string => `${line}:${file}`;

function Fields({ file, line }: Place): JSX.Element {
  const { value = [], error } = useAnswer('fields', { file, line });
  if (error) return <p class="bad">{error}</p>;
  const rows = value.flatMap(({ parts, meaning, ...own }): (Part & { meaning?: string })[] => [
    // A query's parameters follow in rows of their own.
    { ...own, meaning: own.role === 'query' && parts.length > 0 ? undefined : meaning },
    ...parts,
  ]);
  return (
    <dl class="fields">
      <dt>line</dt>
      <dd>{`${printable(file)}:${line}`}</dd>
      {rows.map(({ field, text, meaning, term }) => (
        <>
          <dt>{printable(field)}</dt>
          <dd>
            {text === null ? '–' : printable(cutMiddle(text, 4000))} {term && <KeepOrExclude term={term} />}
            {meaning && <div class="muted">{meaning.split('\n').map(printable).join('\n')}</div>}
          </dd>
        </>
      ))}
    </dl>
  );
}

interface RequestListProps {
  query: Query;
  order: RequestOrder;
  /** Under an error group, which already names the status and resource. */
  withinGroup?: boolean;
}

export function RequestList({ query, order, withinGroup }: RequestListProps): JSX.Element {
  const { log, clock } = useDashboard();
  const size = withinGroup ? 10 : 20;
  const [offset, setOffset] = useOffset([query, order]);
  const [selected, setSelected] = useState<string>();
  const { value, error, busy } = useAnswer('requests', query, order, offset, size);
  if (!value) return <p class={error ? 'bad' : 'muted'}>{error ?? 'Working…'}</p>;
  if (value.total === 0) return <p class="muted">No request matches the filter.</p>;

  const oneDay =
    log.whole.from && log.whole.to && clock.full(log.whole.from).slice(0, 10) === clock.full(log.whole.to).slice(0, 10);
  const open = (request: RequestRow): void => {
    if (!withinGroup) setSelected(selected === keyOf(request) ? undefined : keyOf(request));
    if (selected !== keyOf(request)) void host.reveal({ file: request.file, line: request.line });
  };
  const tag = ({ falseAlarm }: RequestRow): JSX.Element | null =>
    falseAlarm && <Tag title={FALSE_ALARMS[falseAlarm]}>{falseAlarm}</Tag>;
  const columns: (Column<RequestRow> | false | undefined)[] = [
    {
      title: 'Line',
      kind: 'number',
      cell: (request) => (
        <Link
          title={`Open ${printable(request.file)} at this line`}
          expanded={withinGroup ? undefined : selected === keyOf(request)}
          onClick={() => open(request)}
        >
          {formatCount(request.line)}
        </Link>
      ),
    },
    {
      title: `Time (${clock.zone ? 'local' : 'UTC'})`,
      cell: ({ time }) => (time ? clock.full(time).slice(oneDay ? 11 : 0) : '–'),
    },
    !withinGroup && { title: 'Status', cell: (request) => <Status {...request} /> },
    { title: 'Method', kind: 'extra', cell: ({ method }) => printable(cutMiddle(method ?? '–', 12)) },
    {
      title: withinGroup ? 'Client' : 'Resource',
      kind: 'wide',
      cell: (request) => (
        <span class="inline">
          <LogText text={withinGroup ? request.client : request.resource} />
          {tag(request)}
        </span>
      ),
    },
    log.files.length > 1 && {
      title: 'File',
      kind: 'extra',
      cell: ({ file }) => <span title={printable(file)}>{printable(cutMiddle(file, 24))}</span>,
    },
    { title: 'Duration', kind: 'number', cell: ({ ms }) => formatDuration(ms) },
  ];
  return (
    <div class="request-list" aria-busy={busy}>
      <Table
        label={withinGroup ? 'Lines of this error' : 'Requests'}
        items={value.items}
        columns={columns.filter((column) => typeof column === 'object')}
        keyOf={keyOf}
        onPick={open}
        detail={(request) => selected === keyOf(request) && <Fields {...request} />}
      />
      <Pager offset={offset} size={size} total={value.total} onChange={setOffset} />
    </div>
  );
}

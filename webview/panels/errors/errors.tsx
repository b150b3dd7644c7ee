import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { showsErrors, useDashboard, useNarrow } from '../../dashboard-context';
import { KeepOrExclude } from '../../controls/keep-or-exclude';
import { Pager, useOffset } from '../../controls/pager';
import { CsvButton, Section } from '../../controls/section';
import { Table, type Column } from '../../controls/table';
import { FALSE_ALARMS, Link, LogText, Status, Tag } from '../../controls/values';
import { host } from '../../host';
import { exactTerm, formatCount, plural, printable, type ErrorGroup } from '../../protocol';
import { useAnswer } from '../../use-answer';

const PAGE_SIZE = 50;

function termsOfGroup({ status, substatus, resource, reason }: ErrorGroup, fields: string[]): string {
  const detail = fields.includes('substatus') ? `.${substatus ?? '-'}` : '';
  const terms = [
    // Below 400 only a success flag or a reason makes an error.
    (status ?? 0) < 400 && 'is:error',
    `status:${status ?? '-'}${detail}`,
    exactTerm('resource', resource),
    fields.includes('reason') && exactTerm('reason', reason),
  ];
  return terms.filter(Boolean).join(' ');
}

const keyOf = (group: ErrorGroup): string => termsOfGroup(group, ['substatus', 'reason']);
const meaningOf = ({ reason, explanation }: ErrorGroup): string =>
  printable([reason, explanation].filter(Boolean).join(': '));

/** Each sentence stands once, in the first text that has it. */
function withoutRepeats(texts: string[]): string[] {
  const said = new Set<string>();
  const isNew = (sentence: string): boolean => said.size < said.add(sentence).size;
  return texts.map((text) =>
    text
      .split(/(?<=\.) (?=[A-Z])/)
      .filter(isNew)
      .join(' '),
  );
}

function Samples({ first, samples = [] }: ErrorGroup): JSX.Element {
  return (
    <ul class="samples" aria-label="Some lines of this error">
      {(samples.length > 0 ? samples : [{ ...first, text: '' }]).map(({ file, line, text }) => (
        <li key={`${file}:${line}`}>
          <span class="muted">{`${printable(file)}:${line}`}</span>
          <code>{printable(text.replaceAll('\t', ' '))}</code>
        </li>
      ))}
    </ul>
  );
}

export function Errors({ isBrief }: { isBrief?: boolean }): JSX.Element {
  const { log, query, status } = useDashboard();
  const narrow = useNarrow();
  const [offset, setOffset] = useOffset(query);
  const [expanded, setExpanded] = useState<string>();
  const answer = useAnswer('errorGroups', query, offset, PAGE_SIZE);
  const { items = [], total = 0, statuses = [] } = answer.value ?? {};
  const isOpen = (group: ErrorGroup): boolean => expanded === keyOf(group);
  const open = (group: ErrorGroup): void =>
    status.stored ? setExpanded(isOpen(group) ? undefined : keyOf(group)) : void host.reveal(group.first);
  const count = (group: ErrorGroup): JSX.Element | string =>
    status.stored ? (
      formatCount(group.count)
    ) : (
      <Link
        title={`List ${plural(group.count, 'request')}`}
        onClick={() => narrow(termsOfGroup(group, log.fields), { tab: 'requests' })}
      >
        {formatCount(group.count)}
      </Link>
    );
  const explanations = withoutRepeats(items.map(({ explanation }) => explanation));
  const explanationOf = (group: ErrorGroup): string => printable(explanations[items.indexOf(group)]);
  const meaning = (group: ErrorGroup): JSX.Element => (
    <div class="muted meaning" title={meaningOf(group)}>
      {[printable(group.reason ?? ''), isBrief && explanationOf(group)].filter(Boolean).join(': ')}
    </div>
  );
  const detail = (group: ErrorGroup): JSX.Element | false => {
    const explanation = !isBrief && explanationOf(group);
    return (
      (!!explanation || isOpen(group)) && (
        <>
          <div class="muted">{explanation}</div>
          {isOpen(group) && <Samples {...group} />}
        </>
      )
    );
  };
  const hasMeaning = isBrief || items.some(({ reason }) => reason !== null);
  const columns: Column<ErrorGroup>[] = [
    {
      title: 'Status',
      cell: (group) => (
        <span title={meaningOf(group)}>
          <Status {...group} failed />
        </span>
      ),
    },
    {
      title: 'Resource',
      kind: hasMeaning ? 'half' : 'wide',
      cell: (group) => (
        <span class="inline">
          <Link
            title="Go to the first of these lines"
            expanded={status.stored && isOpen(group)}
            onClick={() => open(group)}
          >
            <LogText text={group.resource} />
          </Link>
          {group.handshakes > 0 && (
            <Tag title={FALSE_ALARMS.handshake}>
              {group.handshakes < group.count && `${formatCount(group.handshakes)} `}handshake
            </Tag>
          )}
        </span>
      ),
    },
    ...(hasMeaning ? [{ title: isBrief ? 'Meaning' : 'Reason', kind: 'half', cell: meaning } as const] : []),
    { title: 'Count', kind: 'number', cell: count },
    {
      title: 'Filter',
      kind: 'actions',
      cell: ({ resource }) => <KeepOrExclude term={exactTerm('resource', resource)} />,
    },
  ];
  const byStatus = statuses.map(({ status: code, count }) => (
    <button
      key={code}
      disabled={status.stored !== undefined}
      title="Keep only this status"
      onClick={() => narrow(`status:${code ?? '-'}`)}
    >
      <Status status={code} substatus={null} failed /> <span class="muted">×{formatCount(count)}</span>
    </button>
  ));
  const tools = isBrief ? (
    total > PAGE_SIZE && (
      <span class="muted">
        {PAGE_SIZE} of {formatCount(total)}
      </span>
    )
  ) : (
    <CsvButton table="errors" />
  );
  const pager = !isBrief && <Pager offset={offset} size={PAGE_SIZE} total={total} onChange={setOffset} />;
  return (
    <Section id="errors" title="Errors" answer={answer} aside={byStatus} tools={tools} foot={pager}>
      {total === 0 ? (
        <p class="muted">
          {!showsErrors(log)
            ? 'Unknown: this log has no status.'
            : query.filter
              ? 'No errors match the filter.'
              : 'No entry is an error.'}
        </p>
      ) : (
        <Table
          label="Errors by status and resource"
          items={items}
          columns={columns}
          detail={detail}
          keyOf={keyOf}
          onPick={open}
        />
      )}
    </Section>
  );
}

import type { JSX } from 'preact';
import { useDashboard, useNarrow } from '../../dashboard-context';
import { FieldDropdown, useField } from '../../controls/field-dropdown';
import { KeepOrExclude } from '../../controls/keep-or-exclude';
import { CsvButton, Section } from '../../controls/section';
import { Table, type Column } from '../../controls/table';
import { Link, LogText } from '../../controls/values';
import { exactTerm, fieldTitle, formatCount, type RankedGroup } from '../../protocol';
import { useAnswer } from '../../use-answer';
import { countColumn, durationColumn } from '../slowest/figures';

/** HTTPERR's reason is what such a log is about. */
const DEFAULT_FIELDS = ['reason', 'status', 'client', 'file'];
const TOP = 100;

export function Breakdown(): JSX.Element {
  const { log, view, change, query } = useDashboard();
  const narrow = useNarrow();
  const by = useField(view.breakdown, ...DEFAULT_FIELDS);
  const ranking = { by, metric: 'count', top: TOP, minCount: 1 } as const;
  const answer = useAnswer('ranking', query, ranking);
  const { groups = [], total = 0 } = answer.value ?? {};
  const columns: Column<RankedGroup>[] = [
    {
      title: fieldTitle(by),
      kind: 'wide',
      cell: ({ value, explanation }) => (
        <>
          <Link onClick={() => narrow(exactTerm(by, value))}>
            <LogText text={value} />
          </Link>
          {explanation && <div class="muted">{explanation}</div>}
        </>
      ),
    },
    countColumn('Count', 'count'),
    countColumn('Errors', 'errors'),
    ...(log.whole.avgMs === null
      ? []
      : [durationColumn('Mean', 'avgMs'), durationColumn('p95', 'p95Ms', 'number extra')]),
    { title: 'Filter', kind: 'actions', cell: ({ value }) => <KeepOrExclude term={exactTerm(by, value)} /> },
  ];
  const tools = (
    <>
      <FieldDropdown label="Break down by" value={by} onChange={(breakdown) => change({ breakdown })} />
      <CsvButton table="slowest" ranking={{ ...ranking, top: total }} />
    </>
  );
  return (
    <Section id="breakdown" title="Breakdown" answer={answer} tools={tools}>
      {groups.length === 0 ? (
        <p class="muted">No entry matches the filter.</p>
      ) : (
        <Table label={`Requests by ${by}`} items={groups} columns={columns} />
      )}
      {total > TOP && (
        <p class="muted">
          The busiest {TOP} of {formatCount(total)}. The CSV export has them all.
        </p>
      )}
    </Section>
  );
}

import type { JSX } from 'preact';
import { useDashboard, useIndexed, useNarrow } from '../../dashboard-context';
import { KeepOrExclude } from '../../controls/keep-or-exclude';
import { CsvButton, Section } from '../../controls/section';
import { Switch } from '../../controls/switch';
import { Table, type Column } from '../../controls/table';
import { Dropdown } from '../../controls/toolkit';
import { FALSE_ALARMS, Link, LogText, Tag } from '../../controls/values';
import { host } from '../../host';
import {
  exactTerm,
  fieldTitle,
  formatCount,
  formatDuration,
  formatShare,
  plural,
  type Metric,
  type RankedGroup,
} from '../../protocol';
import { useAnswer } from '../../use-answer';
import { countColumn, durationColumn } from './figures';

const METRICS: [Metric, string][] = [
  ['mean', 'by mean'],
  ['total', 'by total time'],
  ['p95', 'by p95'],
  ['max', 'by max'],
  ['count', 'by count'],
  ['errors', 'by errors'],
];
/** One slow request decides the mean of fewer. */
const ENOUGH_SAMPLES = 5;
/** Of a group's time. Less than this does not change its place much. */
const NOTABLE_HANG_UPS = 0.2;

function HangUps({ hangUps, totalMs, slowestHungUp }: RankedGroup): JSX.Element | null {
  // A stored report knows only of its slowest request.
  if (!hangUps)
    return slowestHungUp ? <Tag title={`Its slowest request: ${FALSE_ALARMS['hang-up']}`}>hang-up</Tag> : null;
  const share = hangUps.totalMs / (totalMs || 1);
  if (share < NOTABLE_HANG_UPS) return null;
  const others =
    hangUps.othersAvgMs === null ? '' : ` The mean of the others is ${formatDuration(hangUps.othersAvgMs)}.`;
  return (
    <Tag title={`${FALSE_ALARMS['hang-up']}${others}`}>
      {plural(hangUps.count, 'hang-up')}: {formatShare(share)} of the time
    </Tag>
  );
}

function Name({ group, isTimed }: { group: RankedGroup; isTimed: boolean }): JSX.Element {
  const { value, slowestAt, count } = group;
  const { by } = useDashboard().ranking;
  const narrow = useNarrow();
  const open = (): void =>
    slowestAt ? void host.reveal(slowestAt) : narrow(exactTerm(by, value), { tab: 'requests' });
  const text = <LogText text={value} />;
  return (
    <span class="inline">
      {useIndexed() ? <Link onClick={open}>{text}</Link> : text}
      {isTimed && count < ENOUGH_SAMPLES && (
        <Tag title={`With fewer than ${ENOUGH_SAMPLES} requests, one slow one decides its place.`}>few samples</Tag>
      )}
      {isTimed && <HangUps {...group} />}
    </span>
  );
}

function Glance(): JSX.Element {
  const { log, view, change, ranking } = useDashboard();
  const usual: Metric[] = log.whole.avgMs === null ? ['count', 'errors'] : ['mean', 'total'];
  const metrics = METRICS.filter(([metric]) => usual.includes(metric) || metric === ranking.metric);
  return (
    <>
      <Switch label="Rank by" value={ranking.metric} options={metrics} onChange={(metric) => change({ metric })} />
      <Switch
        label="What to rank"
        value={view.rankBy}
        options={[
          ['resource', 'by resource'],
          ['route', 'by route'],
        ]}
        onChange={(rankBy) => change({ rankBy })}
      />
    </>
  );
}

function Tools(): JSX.Element {
  const { status, view, change, ranking } = useDashboard();
  const tops = [...new Set([10, 25, 50, 100, 500, status.top, ranking.top])].sort((a, b) => a - b);
  return (
    <>
      <Dropdown
        label="How many"
        value={ranking.top}
        options={tops.map((top) => [top, `Top ${top}`])}
        onChange={(top) => change({ top: top === status.top ? null : top })}
      />
      <Dropdown
        label="What to rank"
        value={view.rankBy}
        options={[
          ['resource', 'resources'],
          ['route', 'routes'],
        ]}
        onChange={(rankBy) => change({ rankBy })}
      />
      <Dropdown label="Rank by" value={ranking.metric} options={METRICS} onChange={(metric) => change({ metric })} />
      <Dropdown
        label="Minimum count"
        value={view.minCount}
        options={[1, 5, 20, 100, 1000].map((count) => [
          count,
          count === 1 ? 'any count' : `count ≥ ${formatCount(count)}`,
        ])}
        onChange={(minCount) => change({ minCount })}
      />
      <CsvButton table="slowest" />
    </>
  );
}

export function Slowest({ isBrief }: { isBrief?: boolean }): JSX.Element {
  const { log, query, ranking } = useDashboard();
  const answer = useAnswer('ranking', query, ranking);
  const indexed = useIndexed();
  const { by, metric } = ranking;
  const timed = log.whole.avgMs !== null;
  const isByTime = metric !== 'count' && metric !== 'errors';
  const columns: Column<RankedGroup>[] = [
    { title: fieldTitle(by), kind: 'wide', cell: (group) => <Name group={group} isTimed={isByTime} /> },
    countColumn('Count', 'count'),
    countColumn('Errors', 'errors', metric === 'errors' || !timed ? 'number' : 'number extra'),
    ...(timed
      ? [
          durationColumn('Mean', 'avgMs'),
          durationColumn('p95', 'p95Ms'),
          durationColumn('Max', 'maxMs', metric === 'max' ? 'number' : 'number extra'),
        ]
      : []),
    ...(metric === 'total' ? [durationColumn('Total', 'totalMs')] : []),
    { title: 'Filter', kind: 'actions', cell: ({ value }) => <KeepOrExclude term={exactTerm(by, value)} /> },
  ];
  const title = metric === 'count' ? 'Busiest' : metric === 'errors' ? 'Most failing' : 'Slowest';
  return (
    <Section id="slowest" title={title} answer={answer} tools={indexed && (isBrief ? <Glance /> : <Tools />)}>
      {!timed && log.dialects.includes('IIS') && (
        <p class="muted">To see what is slow, log time-taken: in IIS Manager, under Logging › Select Fields.</p>
      )}
      {answer.value?.groups.length ? (
        <Table label={`${title} ${by}s`} items={answer.value.groups} columns={columns} />
      ) : (
        <p class="muted">Nothing to rank with these choices.</p>
      )}
    </Section>
  );
}

import type { JSX } from 'preact';
import { useDashboard, useIndexed, useNarrow } from '../../dashboard-context';
import { CsvButton, Section } from '../../controls/section';
import { Switch } from '../../controls/switch';
import { host } from '../../host';
import { formatDuration, type Finding, type TimelineChart, type TimelineKind } from '../../protocol';
import { useAnswer } from '../../use-answer';
import { termsOfBox, type Box } from './cells';
import { TimelineCanvas } from './timeline-chart';

const per = (seconds: number): string =>
  `per ${{ 1: 'second', 60: 'minute', 3600: 'hour', 86_400: 'day' }[seconds] ?? formatDuration(seconds * 1000)}`;

function Legend({ timeline: { heat, buckets, bucketSeconds, restarts } }: { timeline: TimelineChart }): JSX.Element {
  const has = (figure: 'avgMs' | 'p95Ms'): boolean => buckets.some((bucket) => bucket[figure] !== null);
  return (
    <>
      {heat && (
        <span class="key orange">
          mean {heat.means.bucketSeconds !== bucketSeconds && per(heat.means.bucketSeconds)}
        </span>
      )}
      {!heat && has('avgMs') && <span class="key blue">mean</span>}
      {has('p95Ms') && <span class="key orange dashed">p95</span>}
      {restarts.length > 0 && (
        <span class="key restart" title="IIS wrote its header again, as it does when a site starts">
          restart
        </span>
      )}
    </>
  );
}

export function TimelineSection({ findings }: { findings: Finding[] }): JSX.Element {
  const { log, view, change, query, clock, status } = useDashboard();
  const indexed = useIndexed();
  const narrow = useNarrow();
  const answer = useAnswer('timeline', query, view.timeline);
  const timeline = answer.value;
  const isTimed = log.whole.avgMs !== null;
  // Judged by the answer and not by the switch, which is a moment ahead of it.
  const isFolded = timeline?.kind === 'minuteOfHour';
  const width = isFolded ? 'by minute of the hour (UTC)' : timeline?.buckets.length ? per(timeline.bucketSeconds) : '';
  const incidents = findings.map(({ from, to }) => ({ from: Date.parse(from) / 1000, to: Date.parse(to) / 1000 }));
  const select = (box: Box): void =>
    status.canFetch
      ? void host.fetchLines({ filter: termsOfBox(box) })
      : narrow(termsOfBox(box), box.ms && { tab: 'differences', subject: 'selection' });
  const overTime: [TimelineKind, string][] = [
    ['heat', isTimed ? 'Heat map' : 'Over time'],
    ['lines', 'Lines'],
  ];
  const tools = (
    <>
      <Switch
        label="Kind of chart"
        value={view.timeline}
        options={[...overTime.slice(0, isTimed ? 2 : 1), ['minuteOfHour', 'Minute of hour']]}
        onChange={(kind) => change({ timeline: kind })}
      />
      <CsvButton table="minutes" />
    </>
  );
  return (
    <Section
      id="timeline"
      title={`${isTimed ? 'Latency' : 'Requests'} ${width}`}
      answer={answer}
      aside={timeline && <Legend timeline={timeline} />}
      tools={indexed && log.whole.from && tools}
    >
      {timeline && timeline.buckets.length > 0 ? (
        <TimelineCanvas
          timeline={timeline}
          clock={clock}
          incidents={isFolded ? [] : incidents}
          onSelect={isFolded || !(indexed || status.canFetch) ? undefined : select}
        />
      ) : (
        <p class="muted">
          {log.whole.from
            ? 'No entry matches the filter. Remove a part of it above.'
            : 'This log has no time field, so there is no timeline.'}
        </p>
      )}
    </Section>
  );
}

import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { DashboardScope, type DashboardContext } from './dashboard-context';
import { Clock } from './clock';
import { host } from './host';
import { Notice } from './notice';
import { isIncident, type DashboardStatus, type Description } from './protocol';
import { Breakdown } from './panels/breakdown/breakdown';
import { Compare } from './panels/compare/compare';
import { Differences } from './panels/differences/differences';
import { Distribution } from './panels/distribution/distribution';
import { Errors } from './panels/errors/errors';
import { FilterBar } from './panels/filter/filter-bar';
import { Findings } from './panels/findings/findings';
import { Heading } from './panels/heading/heading';
import { Headline } from './panels/heading/headline';
import { Requests } from './panels/requests/requests';
import { Skipped } from './panels/skipped/skipped';
import { Slowest } from './panels/slowest/slowest';
import { TimelineSection } from './panels/timeline/timeline';
import { useAnswer } from './use-answer';
import type { View } from './view-state';

type DashboardProps = Pick<DashboardContext, 'status' | 'view' | 'change'>;

function choices(
  status: DashboardStatus,
  view: View,
  log: Description,
): Pick<DashboardContext, 'clock' | 'query' | 'ranking'> {
  const clock = new Clock(view.localTime);
  const filter = `${view.filter} ${view.hideFalseAlarms ? '-is:false-alarm' : ''}`.trim();
  const metric = view.metric ?? (log.whole.avgMs === null ? 'count' : 'mean');
  return {
    clock,
    query: { filter, zone: clock.zone },
    ranking: { by: view.rankBy, metric, top: view.top ?? status.top, minCount: view.minCount, ...status.stored },
  };
}

function Sections({ dashboard }: { dashboard: DashboardContext }): JSX.Element {
  // Findings are of the whole log, so that they stay in place while one of them is looked into.
  const findings = useAnswer('findings', {});
  const { query, ranking, log, view } = dashboard;
  useEffect(() => void host.showing(query, ranking), [JSON.stringify([query, ranking])]);
  const differences = <Differences key="differences" />;
  if (dashboard.status.stored) {
    return (
      <DashboardScope.Provider value={dashboard}>
        <Heading />
        <Headline />
        <TimelineSection findings={[]} />
        <div class="columns">
          <Slowest />
          <Errors />
        </div>
        <Skipped />
      </DashboardScope.Provider>
    );
  }
  return (
    <DashboardScope.Provider value={dashboard}>
      <Heading />
      <FilterBar />
      <Headline />
      {log.whole.entries === 0 ? (
        <p class="muted">This log has a header and no requests yet. Turn on Follow to see them as they come.</p>
      ) : (
        <>
          <Findings answer={findings} />
          <TimelineSection findings={findings.value?.filter(isIncident) ?? []} />
          {view.filter !== '' && differences}
          <div class="columns" key="ranks">
            <Slowest />
            <Errors />
          </div>
          {view.filter === '' && differences}
          <div class="columns" key="shapes">
            <Breakdown />
            {log.whole.avgMs !== null && <Distribution />}
          </div>
          <Requests />
          <Compare />
        </>
      )}
      <Skipped />
    </DashboardScope.Provider>
  );
}

export function Dashboard({ status, view, change }: DashboardProps): JSX.Element {
  const { value: log, error } = useAnswer('describe');
  if (!log)
    return <Notice title={status.title} state={error ? { phase: 'failed', message: error } : { phase: 'loading' }} />;
  return <Sections dashboard={{ status, view, change, log, ...choices(status, view, log) }} />;
}

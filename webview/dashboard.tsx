import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { DashboardScope, type DashboardContext } from './dashboard-context';
import { Clock } from './clock';
import { host } from './host';
import { Notice } from './notice';
import type { DashboardStatus, Description } from './protocol';
import { FilterBar } from './panels/filter/filter-bar';
import { Heading } from './panels/heading/heading';
import { Headline } from './panels/heading/headline';
import { Tabs } from './tabs';
import { useAnswer } from './use-answer';
import type { View, ViewState } from './view-state';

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

function Layout({ dashboard }: { dashboard: DashboardContext }): JSX.Element {
  const { query, ranking, status } = dashboard;
  useEffect(() => void host.showing(query, ranking), [JSON.stringify([query, ranking])]);
  return (
    <DashboardScope.Provider value={dashboard}>
      <Heading />
      {!status.stored && <FilterBar />}
      <Headline />
      <Tabs />
    </DashboardScope.Provider>
  );
}

export function Dashboard({ status, ...state }: { status: DashboardStatus } & ViewState): JSX.Element {
  const { value: log, error } = useAnswer('describe');
  if (!log)
    return <Notice title={status.title} state={error ? { phase: 'failed', message: error } : { phase: 'loading' }} />;
  return <Layout dashboard={{ status, ...state, log, ...choices(status, state.view, log) }} />;
}

// Which panels stand together. styles/layout.css places them, within the window's height.
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { useDashboard, useIndexed } from './dashboard-context';
import { Breakdown } from './panels/breakdown/breakdown';
import { Compare } from './panels/compare/compare';
import { Differences } from './panels/differences/differences';
import { Distribution } from './panels/distribution/distribution';
import { Errors } from './panels/errors/errors';
import { FieldList } from './panels/fields/field-list';
import { Findings } from './panels/findings/findings';
import { FirstNote, Notes } from './panels/log/notes';
import { Skipped } from './panels/log/skipped';
import { Requests } from './panels/requests/requests';
import { Slowest } from './panels/slowest/slowest';
import { TimelineSection } from './panels/timeline/timeline';
import { isIncident } from './protocol';
import { useAnswer } from './use-answer';
import { useIsWide } from './use-size';
import type { TabId } from './view-state';

const TITLES: Record<TabId, string> = {
  overview: 'Overview',
  errors: 'Errors',
  slowest: 'Slowest',
  requests: 'Requests',
  fields: 'Fields',
  differences: 'What is different?',
  compare: 'Compare',
  log: 'Notes',
};
const OF_STORED_REPORT: TabId[] = ['overview', 'errors', 'slowest', 'log'];

/** The two tabs that have the timeline are one component, so that it keeps the keyboard's focus between them. */
function AroundTimeline({ isOverview }: { isOverview: boolean }): JSX.Element {
  const { stored, canFetch } = useDashboard().status;
  // Findings are of the whole log, so that they stay in place while one of them is looked into.
  const findings = useAnswer('findings', {});
  return (
    <>
      {isOverview && <FirstNote />}
      {isOverview && (!stored || canFetch) && <Findings answer={findings} />}
      <TimelineSection findings={findings.value?.filter(isIncident) ?? []} />
      {isOverview ? <Errors isBrief /> : <Differences />}
      {isOverview && <Slowest isBrief />}
    </>
  );
}

function Panels({ tab }: { tab: TabId }): ComponentChildren {
  const { log } = useDashboard();
  const [indexed, isWide] = [useIndexed(), useIsWide()];
  if (log.whole.entries === 0 && indexed && tab !== 'log') {
    const advice = 'This log has a header and no requests yet. Turn on Follow to see them as they come.';
    return [<FirstNote />, <p class="muted">{advice}</p>];
  }
  switch (tab) {
    case 'overview':
    case 'differences':
      return <AroundTimeline isOverview={tab === 'overview'} />;
    case 'errors':
      return [<Errors />];
    case 'slowest':
      return [<Slowest />, indexed && log.whole.avgMs !== null && <Distribution />];
    case 'requests':
      return [isWide && <FieldList />, <Requests />];
    case 'fields':
      return [<FieldList />, <Breakdown />];
    case 'compare':
      return [<Compare />];
    case 'log':
      return [<Notes />, <Skipped />];
  }
}

export function Tabs(): JSX.Element {
  const { log, view, change } = useDashboard();
  const ids = useIndexed() ? (Object.keys(TITLES) as TabId[]) : OF_STORED_REPORT;
  const titles = { ...TITLES, ...(log.whole.avgMs === null && { slowest: 'Busiest' }) };
  // What had the keyboard's focus may have gone with the last tab, or with a request's details.
  const isFirst = useRef(true);
  useEffect(() => {
    if (isFirst.current) return void (isFirst.current = false);
    if (!document.hasFocus() || document.activeElement !== document.body) return;
    (document.querySelector<HTMLElement>('.grid') ?? document.getElementById(`tab-${view.tab}`))?.focus();
  }, [view.tab, view.request === null]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = ids.indexOf(view.tab);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    const tab = ids[(to + ids.length) % ids.length];
    change({ tab });
    document.getElementById(`tab-${tab}`)?.focus();
    event.preventDefault();
  };
  return (
    <>
      <div class="tabs" role="tablist" aria-label="Views of the log" onKeyDown={onKeyDown}>
        {ids.map((tab) => (
          <button
            key={tab}
            id={`tab-${tab}`}
            role="tab"
            aria-selected={tab === view.tab}
            aria-controls="panels"
            tabIndex={tab === view.tab ? 0 : -1}
            onClick={() => change({ tab })}
          >
            {titles[tab]}
          </button>
        ))}
      </div>
      <div id="panels" data-tab={view.tab} role="tabpanel" aria-labelledby={`tab-${view.tab}`}>
        <Panels tab={view.tab} />
      </div>
    </>
  );
}

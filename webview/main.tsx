import '@vscode/codicons/dist/codicon.css';
import './styles/page.css';
import './styles/tables.css';
import './styles/layout.css';
import './styles/filter.css';
import './styles/sections.css';
import './styles/grid.css';
import { render, type JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Dashboard } from './dashboard';
import { host, watchStatus } from './host';
import { Notice } from './notice';
import type { DashboardStatus } from './protocol';
import { Revision } from './use-answer';
import { useView } from './view-state';

function Page(): JSX.Element | null {
  const [status, setStatus] = useState<DashboardStatus>();
  const state = useView();
  const { view, change } = state;
  useEffect(() => watchStatus(setStatus), []);
  useEffect(() => status && change({ target: status.target }), [status?.target.join()]);
  useEffect(() => void (status?.newFilter && change({ filter: status.newFilter })), [status?.newFilter]);
  useEffect(() => void host.follow(view.following), [view.following, status?.state.phase === 'ready']);
  if (!status) return null;
  if (status.state.phase !== 'ready') return <Notice title={status.title} state={status.state} />;
  return (
    <Revision.Provider value={status.state.revision}>
      <Dashboard status={status} {...state} />
    </Revision.Provider>
  );
}

render(<Page />, document.querySelector('main') ?? document.body);

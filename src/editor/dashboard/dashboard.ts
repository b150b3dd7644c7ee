import * as vscode from 'vscode';
import type { Query } from '../../analysis/filter/filter';
import type { RankingOptions } from '../../analysis/aggregates/ranking-options';
import type { Queries } from '../../engine/queries';
import { Failure } from '../../common/failure';
import type { SessionRegistry } from '../session-registry';
import type { AnalysisSession } from '../analysis-session';
import type { DashboardActions, DashboardStatus } from './dashboard-api';
import type { Lines } from '../text/lines';
import { mapColumns } from '../map-columns';
import { showFailure } from '../messages';
import { newNotebook } from '../notebook/document';
import { saveOutput } from '../save';
import { topCount } from '../settings';
import { keyOf, type Target } from '../target';
import { copyRequests, pickColumns } from './table-actions';
import { showPage } from './webview-page';

export const DASHBOARD = 'iisLog.dashboard';

/** The page shows hostile text, so it may call only these read-only methods, and none that opens or writes files. */
const QUERIES: Record<keyof Queries, true> = {
  describe: true,
  parameters: true,
  check: true,
  summary: true,
  timeline: true,
  ranking: true,
  errorGroups: true,
  requests: true,
  indexOf: true,
  fieldList: true,
  request: true,
  histogram: true,
  explain: true,
  findings: true,
  verdict: true,
  compare: true,
  complete: true,
};

export interface Dashboard {
  panel: vscode.WebviewPanel;
  analysis: AnalysisSession;
  query: Query;
  ranking?: RankingOptions;
  /** Kept until the page, which may not exist yet, shows it. */
  newFilter?: string;
  update(): void;
}

function forwardQueries(analysis: AnalysisSession): object {
  const forward =
    (name: string) =>
    async (...args: unknown[]): Promise<unknown> => {
      const engine = await analysis.engine({ afterPause: true });
      try {
        return await Reflect.apply(engine[name as keyof Queries], undefined, args);
      } catch (error) {
        // Not read again unasked: if the file is gone, the index is all that is left of it.
        if (!(error instanceof Failure && error.kind === 'changed')) throw error;
        throw new Failure(`${error.message} Run "Analyze IIS Log" to read it again.`, error.kind);
      }
    };
  return Object.fromEntries(Object.keys(QUERIES).map((name) => [name, forward(name)]));
}

export class Dashboards implements vscode.WebviewPanelSerializer<{ target?: string[] } | undefined> {
  private readonly open = new Map<string, Dashboard>();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly sessions: SessionRegistry,
    private readonly lines: Lines,
  ) {}

  get active(): Dashboard | undefined {
    return [...this.open.values()].find(({ panel }) => panel.active);
  }

  find(target: Target): Dashboard | undefined {
    return this.open.get(keyOf(target));
  }

  async show(target: Target, filter?: string): Promise<void> {
    await this.sessions.using(target, () => {
      const column = vscode.window.tabGroups.activeTabGroup.activeTab
        ? vscode.ViewColumn.Beside
        : vscode.ViewColumn.Active;
      const beside = [...this.open.values()].at(-1)?.panel.viewColumn ?? column;
      const panel = this.find(target)?.panel;
      if (panel) panel.reveal();
      else this.attach(vscode.window.createWebviewPanel(DASHBOARD, '', beside, { enableFindWidget: true }), target);
      const dashboard = this.find(target);
      if (dashboard && filter) Object.assign(dashboard, { newFilter: filter }).update();
    });
  }

  deserializeWebviewPanel(panel: vscode.WebviewPanel, state: { target?: string[] } | undefined): Promise<void> {
    const target = (state?.target ?? []).map((uri) => vscode.Uri.parse(uri));
    if (target.length === 0 || this.find(target)) panel.dispose();
    else this.attach(panel, target);
    return Promise.resolve();
  }

  private attach(panel: vscode.WebviewPanel, target: Target): void {
    const held = this.sessions.hold(target);
    const { analysis } = held;
    const dashboard: Dashboard = { panel, analysis, query: {}, update: () => update() };
    const subscriptions: vscode.Disposable[] = [held];
    const actions = this.actionsOf(dashboard);
    const page = showPage(panel, `Analysis: ${analysis.title}`, this.extension, {
      ...forwardQueries(analysis),
      ...actions,
    });
    // A hidden page does not exist; it asks for the status when it is shown again.
    const update = (): void => void (panel.visible && page.update(actions.status()).catch(() => undefined));
    subscriptions.push(
      analysis.onDidChange(update),
      vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('iisLog.top') && update()),
    );
    panel.onDidDispose(() => {
      this.open.delete(keyOf(target));
      vscode.Disposable.from(...subscriptions.reverse()).dispose();
      analysis.follow(false);
    });
    this.open.set(keyOf(target), dashboard);
  }

  private actionsOf(dashboard: Dashboard): DashboardActions {
    const { analysis, panel } = dashboard;
    return {
      status: (): DashboardStatus => ({
        title: analysis.title,
        target: analysis.target.map(String),
        state: analysis.state,
        canFollow: analysis.canFollow,
        top: topCount(),
        newFilter: dashboard.newFilter,
      }),
      reveal: (place, preserveFocus) =>
        this.lines.reveal(analysis, place, panel.viewColumn, preserveFocus).catch(showFailure),
      // Holds the session, so that closing the dashboard does not end the save.
      save: (query, output) =>
        this.sessions.using(analysis.target, () => saveOutput(analysis, query, output)).catch(showFailure),
      copy: (...rows) => copyRequests(analysis, ...rows).catch(showFailure),
      pickColumns,
      newNotebook: (query) => newNotebook(analysis.target, query).catch(showFailure),
      follow: (following) => analysis.follow(following),
      retry: () => analysis.restart(),
      cancel: () => analysis.cancel(),
      openSettings: () => void vscode.commands.executeCommand('workbench.action.openSettings', 'iisLog'),
      async mapColumns() {
        const { state, target } = analysis;
        if (state.phase === 'failed' && state.columns) await mapColumns(state.columns, target[0]).catch(showFailure);
      },
      showing(query, ranking) {
        Object.assign(dashboard, { query, ranking });
        if (query.filter?.startsWith(dashboard.newFilter ?? '')) dashboard.newFilter = undefined;
      },
    };
  }
}

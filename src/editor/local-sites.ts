// Lets the user pick one of this machine's IIS sites and a period, and opens those logs.
import * as vscode from 'vscode';
import { Failure } from '../common/failure';
import { formatBytes, formatMinute, isoTime, plural } from '../common/wording';
import { isWindows, localSites, type LocalSite } from '../sources/iis/local-sites';
import type { LogFile } from '../sources/iis/log-files';
import type { Parts } from './commands';
import { command } from './messages';
import { titled } from './target';

const DAY_MS = 86_400_000;
const PERIODS = [
  { label: 'Last day', ms: DAY_MS },
  { label: 'Last week', ms: 7 * DAY_MS },
];
const TITLE = 'IIS Sites on This Machine';

type Choice = Pick<LocalSite, 'name' | 'files' | 'problem'> & { folder?: string };

const lastWritten = (files: LogFile[]): string =>
  `last written ${formatMinute(isoTime(files[files.length - 1].written / 1000))} UTC`;

const sizeOf = (files: LogFile[]): string =>
  `${plural(files.length, 'file')}, ${formatBytes(files.reduce((sum, { bytes }) => sum + bytes, 0))}`;

/** What HTTP.sys refuses, as when a pool has stopped, is in HTTPERR and in no site's log. */
function together(sites: LocalSite[]): Choice[] {
  const served = sites.filter(({ kind, files }) => (kind === 'web' || kind === 'httperr') && files.length > 0);
  const name = served.some(({ kind }) => kind === 'httperr') ? 'All web sites and HTTPERR' : 'All web sites';
  const files = served.flatMap((site) => site.files).sort((a, b) => a.written - b.written);
  return served.length > 1 ? [{ name, files }] : [];
}

async function pickSite(): Promise<Choice | undefined> {
  const { sites, note } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Looking for IIS sites' },
    () => localSites(process.env),
  );
  if (sites.length === 0) {
    const why = note ?? 'IIS does not seem to be installed.';
    void vscode.window.showInformationMessage(`No IIS logs were found on this machine. ${why}`);
    return undefined;
  }
  const choices: Choice[] = [...sites, ...together(sites)];
  const items = choices.map((site) => ({
    label: site.name,
    description: site.problem ?? lastWritten(site.files),
    detail: site.folder,
    site,
  }));
  const options = { title: TITLE, placeHolder: note ?? 'Choose a site', matchOnDetail: true, ignoreFocusOut: true };
  return (await vscode.window.showQuickPick(items, options))?.site;
}

interface Period {
  label: string;
  files: LogFile[];
  /** A file may reach back much further, as a monthly log or HTTPERR's does. */
  filter?: string;
}

async function pickPeriod({ name, files }: Choice): Promise<Period | undefined> {
  const periods = PERIODS.map(({ label, ms }): Period => {
    const since = Date.now() - ms;
    const filter = `time>=${isoTime(since / 1000).slice(0, 16)}Z`;
    return { label, filter, files: files.filter(({ written }) => written >= since) };
  }).filter((period) => period.files.length > 0);
  const offered: Period[] = periods.length > 0 ? periods : [{ label: 'Newest log', files: files.slice(-1) }];
  const items = offered.map((period) => ({ ...period, description: sizeOf(period.files) }));
  const placeHolder = periods.length === PERIODS.length ? 'Choose a period' : `Its logs were ${lastWritten(files)}`;
  // When the list before closes, a dashboard gets the focus back, at times late enough to dismiss this one.
  return vscode.window.showQuickPick(items, { title: name, placeHolder, ignoreFocusOut: true });
}

export function registerLocalSites({ dashboards }: Parts): vscode.Disposable {
  return command('analyzeLocalSites', async () => {
    if (!isWindows(process.env)) {
      const message =
        'IIS runs on Windows, and this machine is not Windows. Copy the logs here, and run "Analyze IIS Log".';
      return void vscode.window.showInformationMessage(message);
    }
    const site = await pickSite();
    if (site?.problem) throw new Failure(`${site.name}: ${site.problem}`);
    const period = site && (await pickPeriod(site));
    if (!period) return;
    const target = period.files.map(({ path }) => vscode.Uri.file(path));
    await dashboards.show(titled(target, `${site.name} (${plural(target.length, 'log')})`), period.filter);
  });
}

import * as vscode from 'vscode';
import type { DateOrder, DecimalMark, DurationUnit, ReadOptions } from '../formats/options';
import type { SubmitOptions } from '../spark/submit';

export const LANGUAGE = 'w3clog';

const READ_SETTINGS = ['fields', 'encoding', 'dateOrder', 'durationUnit', 'utcOffset', 'decimalMark', 'map'];

const settings = (scope?: vscode.Uri): vscode.WorkspaceConfiguration =>
  vscode.workspace.getConfiguration('iisLog', scope);

export function readOptions(scope: vscode.Uri): ReadOptions {
  const given = (name: string): string | undefined => {
    const value = settings(scope).get<string>(name)?.trim();
    return value && value !== 'auto' ? value : undefined;
  };
  return {
    fields: given('fields'),
    encoding: given('encoding'),
    dateOrder: given('dateOrder') as DateOrder | undefined,
    durationUnit: given('durationUnit') as DurationUnit | undefined,
    utcOffset: given('utcOffset'),
    decimalMark: given('decimalMark') as DecimalMark | undefined,
    maps: [settings(scope).get<string | string[]>('map') ?? []].flat().filter((map) => map.trim()),
    areMapsStored: true,
  };
}

/** In the user's settings, unless the folder or the workspace has maps of its own, which would hide it. */
export async function addMap(map: string, scope: vscode.Uri): Promise<void> {
  const { workspaceFolderValue, workspaceValue } = settings(scope).inspect('map') ?? {};
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const target = workspaceFolderValue ? WorkspaceFolder : workspaceValue ? Workspace : Global;
  await settings(scope).update('map', [map, ...(readOptions(scope).maps ?? [])], target);
}

export const affectsReading = (event: vscode.ConfigurationChangeEvent): boolean =>
  READ_SETTINGS.some((name) => event.affectsConfiguration(`iisLog.${name}`));

export const topCount = (): number => Math.min(1000, Math.max(1, Math.floor(settings().get<number>('top') ?? 0) || 25));

export const showsDiagnostics = (scope: vscode.Uri): boolean => settings(scope).get('diagnostics', true);

export const showsMarks = (scope: vscode.Uri): boolean => settings(scope).get('lineMarks', true);

export const affectsMarks = (event: vscode.ConfigurationChangeEvent): boolean =>
  event.affectsConfiguration('iisLog.lineMarks');

/** The editor's own setting. */
export function lineNumberStyle(document: vscode.TextDocument): vscode.TextEditorLineNumbersStyle {
  const { On, Off, Relative, Interval } = vscode.TextEditorLineNumbersStyle;
  const styles = { on: On, off: Off, relative: Relative, interval: Interval };
  return styles[vscode.workspace.getConfiguration('editor', document).get<keyof typeof styles>('lineNumbers', 'on')];
}

/** With the editor's proxy support off, an extension has to follow the environment's proxy itself. */
export const usesEditorNetwork = (): boolean =>
  vscode.workspace.getConfiguration('http').get('proxySupport') !== 'off' ||
  !(process.env.HTTPS_PROXY ?? process.env.https_proxy);

/** A look-up tells a server what is in the logs, so package.json keeps a workspace from setting either. */
export const dnsSettings = (): { server?: string } | undefined =>
  settings().get('reverseDns') === true
    ? { server: settings().get<string>('dnsServer')?.trim() || undefined }
    : undefined;

export interface SparkSettings extends SubmitOptions {
  livy?: string;
  livySession?: object;
  conf: string[];
}

/** They name a program or an endpoint, or could, so package.json keeps a workspace from setting any of them. */
export function sparkSettings(): SparkSettings {
  const given = (name: string): string | undefined => settings().get<string>(`spark.${name}`)?.trim() || undefined;
  const conf = Object.entries(settings().get<object>('spark.conf') ?? {}).map(
    ([name, value]) => `${name}=${String(value)}`,
  );
  return {
    program: given('submit'),
    master: given('master'),
    livy: given('livy'),
    livySession: settings().get('spark.livySession'),
    conf,
  };
}

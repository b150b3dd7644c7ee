// What the table of requests needs of the editor.
import * as vscode from 'vscode';
import { Failure } from '../../common/failure';
import { formatCount, plural } from '../../common/wording';
import type { Queries } from '../../engine/queries';
import { tabSeparated } from '../../export/clipboard';
import type { AnalysisSession } from '../analysis-session';

const MAX_ROWS = 100_000;

export async function copyRequests(analysis: AnalysisSession, ...rows: Parameters<Queries['requests']>): Promise<void> {
  const [, , , count] = rows;
  if (count > MAX_ROWS)
    throw new Failure(`Up to ${formatCount(MAX_ROWS)} rows can be copied. "Export as CSV" has no limit.`);
  const { columns, items } = await (await analysis.engine()).requests(...rows);
  await vscode.env.clipboard.writeText(tabSeparated([columns, ...items.map(({ values }) => values)]));
  vscode.window.setStatusBarMessage(`Copied ${plural(items.length, 'row')}`, 3000);
}

export async function pickColumns(shown: string[], others: string[]): Promise<string[] | undefined> {
  const items = [...shown, ...others].map((label) => ({ label, picked: shown.includes(label) }));
  const picked = await vscode.window.showQuickPick(items, { title: 'Columns of the table', canPickMany: true });
  return picked && items.filter((item) => picked.includes(item)).map(({ label }) => label);
}

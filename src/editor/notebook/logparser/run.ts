import type * as vscode from 'vscode';
import { rowsOf, type Compiled } from '../../../sql/logparser/compile';
import { DEFAULT_TIME_FORMAT } from '../../../sql/logparser/time-formats';
import type { ResultColumn, ResultPage } from '../../../sql/results';
import type { SqlSession } from '../../../sql/session';
import type { Databases } from '../databases';
import type { CellResult } from '../result-api';
import { firstRows, lineLinks } from '../rows';
import { cellQuery, withTranslation } from './translate';

async function* pagesOf(session: SqlSession, compiled: Compiled): AsyncGenerator<ResultPage> {
  const columns = compiled.columns.map(({ name, type }): ResultColumn => ({
    name,
    kind: type === 'integer' || type === 'real' ? 'number' : 'other',
  }));
  for await (const rows of rowsOf(session, compiled)) yield { columns, rows };
}

export function runLogParser(
  databases: Databases,
  cell: vscode.NotebookCell,
  signal: AbortSignal,
): Promise<CellResult> {
  // A SQL timestamp is shown as UTC, which one from TO_LOCALTIME is not.
  const options = { signal, timeFormat: DEFAULT_TIME_FORMAT };
  const query = cellQuery(cell);
  return withTranslation(databases, cell, options, async (translation, session) => {
    const { columns, files, notes, binding } = translation;
    const first = await firstRows(pagesOf(session, translation));
    const roles = columns.map(({ place }) => place);
    return { ...first, query, binding, links: lineLinks(first.rows, roles, (path) => files.get(path)), notes };
  });
}

// A Log Parser cell as SQL over the logs that it names. A notebook may come from a stranger, so its text is taken
// as it stands: no %VARIABLE% is replaced, and INTO writes nothing.
import type * as vscode from 'vscode';
import { isBlobUrl } from '../../../sources/blobs/address';
import { cellNotes } from '../../../sql/logparser/cell-notes';
import { compile, type Compiled } from '../../../sql/logparser/compile';
import { findInputs, isChosenLogs } from '../../../sql/logparser/inputs';
import { parse } from '../../../sql/logparser/syntax/parser';
import { fail, withSubqueries, type Entity } from '../../../sql/logparser/syntax/tree';
import type { Binding } from '../../../sql/notebook-file';
import type { SqlSession } from '../../../sql/session';
import { requireTrust } from '../../messages';
import { unlessCancelled } from '../../progress';
import { dnsSettings } from '../../settings';
import { nameBaseOf } from '../../target';
import type { Databases, LogDatabase } from '../databases';
import { bindingIn, folderOf, NO_SOURCE } from '../document';
import type { CellQuery } from '../result-api';

type Translation = Compiled & { binding: Binding };

function checkEntity(entity: Entity, { sources }: Binding): void {
  const { text, at } = entity;
  if (isChosenLogs(entity) && sources.length === 0) fail(at, NO_SOURCE);
  if (/^STDIN$/i.test(text)) fail(at, 'A notebook has no standard input.');
  const variable = !isBlobUrl(text) && /%[\w()]+%/.exec(text)?.[0];
  if (variable) fail(at, `A notebook replaces no variable. Write a path in place of ${variable}, or '[LOGFILEPATH]'.`);
}

export interface Prepared {
  /** The logs that it reads. */
  binding: Binding;
  /** The SQL holds for the tables as they are in this turn. */
  translate: (database: LogDatabase, session: SqlSession, timeFormat?: string) => Promise<Compiled>;
}

export const cellQuery = ({ document, notebook }: vscode.NotebookCell): CellQuery => ({
  text: document.getText(),
  own: bindingIn(notebook),
});

export async function prepare(notebook: vscode.NotebookDocument, { text, own }: CellQuery): Promise<Prepared> {
  // Even listing a folder on a share sends the user's credentials there.
  requireTrust('Log Parser queries run');
  const query = parse(text);
  const entities = withSubqueries(query).flatMap(({ from }) => from);
  for (const entity of entities) checkEntity(entity, own);
  const inputs = await findInputs(query, { sources: own.sources, folder: folderOf(notebook) });
  const readsOwn = entities.every(isChosenLogs);
  return {
    binding: readsOwn ? own : { sources: inputs.sources },
    async translate({ analysis }, session, timeFormat) {
      const options = { inputs, nameBase: nameBaseOf(analysis.target), timeFormat, dns: dnsSettings() };
      const compiled = await compile(query, session, options);
      return {
        ...compiled,
        notes: [...inputs.notes, ...analysis.notes, ...cellNotes(query, own, readsOwn), ...compiled.notes],
      };
    },
  };
}

/** The work gets its turn with the very tables that the SQL was made for. */
export async function withTranslation<Result>(
  databases: Databases,
  cell: vscode.NotebookCell,
  { signal, timeFormat }: { signal: AbortSignal; timeFormat?: string },
  work: (translation: Translation, session: SqlSession) => Result | Promise<Result>,
): Promise<Result> {
  const { binding, translate } = await unlessCancelled(prepare(cell.notebook, cellQuery(cell)), signal);
  const turn = (database: LogDatabase): Promise<Result> =>
    database.use(
      async (session) => work({ ...(await translate(database, session, timeFormat)), binding }, session),
      signal,
    );
  return databases.using(cell.notebook, turn, binding);
}

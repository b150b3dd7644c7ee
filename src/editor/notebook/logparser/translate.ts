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
import type { Databases } from '../databases';
import { bindingIn, folderOf, NO_SOURCE } from '../document';

type Translation = Compiled & { binding: Binding };

function checkEntity(entity: Entity, { sources }: Binding): void {
  const { text, at } = entity;
  if (isChosenLogs(entity) && sources.length === 0) fail(at, NO_SOURCE);
  if (/^STDIN$/i.test(text)) fail(at, 'A notebook has no standard input.');
  const variable = !isBlobUrl(text) && /%[\w()]+%/.exec(text)?.[0];
  if (variable) fail(at, `A notebook replaces no variable. Write a path in place of ${variable}, or '[LOGFILEPATH]'.`);
}

/** The work gets its turn with the very tables that the SQL was made for. */
export async function withTranslation<Result>(
  databases: Databases,
  { document, notebook }: vscode.NotebookCell,
  { signal, timeFormat }: { signal: AbortSignal; timeFormat?: string },
  work: (translation: Translation, session: SqlSession) => Result | Promise<Result>,
): Promise<Result> {
  // Even listing a folder on a share sends the user's credentials there.
  requireTrust('Log Parser queries run');
  const [query, own] = [parse(document.getText()), bindingIn(notebook)];
  const entities = withSubqueries(query).flatMap(({ from }) => from);
  for (const entity of entities) checkEntity(entity, own);
  const inputs = await unlessCancelled(findInputs(query, { sources: own.sources, folder: folderOf(notebook) }), signal);
  const readsOwn = entities.every(isChosenLogs);
  const binding = readsOwn ? own : { sources: inputs.sources };

  const notes = [...inputs.notes, ...cellNotes(query, own, readsOwn)];
  const translate = async (session: SqlSession, nameBase: string | undefined): Promise<Result> => {
    const compiled = await compile(query, session, { inputs, nameBase, timeFormat, dns: dnsSettings() });
    return work({ ...compiled, notes: [...notes, ...compiled.notes], binding }, session);
  };
  return databases.using(
    notebook,
    (database) => database.use((session) => translate(session, nameBaseOf(database.analysis.target)), signal),
    binding,
  );
}

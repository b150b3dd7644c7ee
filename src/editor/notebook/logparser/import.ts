// The command that makes a notebook of saved Log Parser queries.
import * as vscode from 'vscode';
import { Failure } from '../../../common/failure';
import { cutEnd, formatCount, plural } from '../../../common/wording';
import {
  entriesOf,
  leftOutLines,
  libraryCells,
  queriesOf,
  type LibraryEntry,
} from '../../../sql/logparser/query-library';
import { chooseTarget, type Parts } from '../../commands';
import { activeUri, documentAt, isUri, nameOf, type Target } from '../../target';
import { isLogDocument } from '../../text/sniffing';
import { targetOfView } from '../../text/views';
import { activeNotebook, bindingComments, bindingIn, openNotebook } from '../document';

const ENDINGS = ['xml', 'sql', 'txt', 'lpq'];
const NOT_A_QUERY = /\.iislog\.sql$/i;
/** A folder's text files may be logs. */
const MAX_BYTES = 8 << 20;

/** On Windows and Linux a dialog chooses either files or folders. */
async function chooseQueries(): Promise<vscode.Uri[] | undefined> {
  const title = 'Import Log Parser Queries';
  const ways = [
    { label: 'A Log Parser Studio library, or query files', isFolder: false },
    { label: 'A folder of query files', isFolder: true },
  ];
  const way = await vscode.window.showQuickPick(ways, { title, ignoreFocusOut: true });
  if (!way) return undefined;
  const options = way.isFolder
    ? { canSelectFolders: true, canSelectFiles: false }
    : { canSelectMany: true, filters: { 'Libraries and queries': ENDINGS, 'All files': ['*'] } };
  return vscode.window.showOpenDialog({ title, ...options });
}

/** `name` is its path from the chosen folder, for what is inside one. */
async function entriesAt(uri: vscode.Uri, name?: string): Promise<LibraryEntry[]> {
  const { fs } = vscode.workspace;
  const { type, size } = await fs.stat(uri);
  const own = name ?? nameOf(uri);
  // A link to a folder may lead in a circle.
  if (name && type & vscode.FileType.SymbolicLink) return [{ name, why: 'behind a link' }];
  if (!(type & vscode.FileType.Directory)) {
    if (NOT_A_QUERY.test(own) || (name && !ENDINGS.some((end) => name.toLowerCase().endsWith(`.${end}`))))
      return [{ name: own, why: 'of another kind' }];
    return size > MAX_BYTES ? [{ name: own, why: 'too large' }] : entriesOf(own, await fs.readFile(uri));
  }
  const children = (await fs.readDirectory(uri))
    .map(([child]) => child)
    .filter((child) => !child.startsWith('.'))
    .sort((a, b) => a.localeCompare(b, undefined, { numeric: true }));
  const entries: LibraryEntry[][] = [];
  for (const child of children)
    entries.push(await entriesAt(vscode.Uri.joinPath(uri, child), name ? `${name}/${child}` : child));
  return entries.flat();
}

/** What is in front may well be the library, or one of the queries. */
async function chooseLogs(parts: Parts): Promise<Target | undefined> {
  const [editor, uri] = [activeNotebook(), activeUri()];
  const document = uri && documentAt(uri);
  const showsLog = editor
    ? bindingIn(editor.notebook).sources.length > 0
    : document
      ? isLogDocument(document) || targetOfView(document.uri)
      : uri || parts.dashboards.active;
  return showsLog
    ? chooseTarget(parts)
    : vscode.window.showOpenDialog({ title: 'Choose the logs to run the queries on', canSelectMany: true });
}

/** Takes the files or folders to import, and the log, and asks for whichever is missing. */
export async function importQueries(parts: Parts, from?: unknown, log?: unknown): Promise<void> {
  const given = [from].flat().filter(isUri);
  const uris = given.length > 0 ? given : await chooseQueries();
  if (!uris) return;
  const entries = (await Promise.all(uris.map((uri) => entriesAt(uri)))).flat();
  const { length: count } = queriesOf(entries);
  if (count === 0) {
    const leftOut = leftOutLines(entries).map((line) => ` Left out ${cutEnd(line, 200)}.`);
    throw new Failure(`Found no Log Parser query for a web log.${leftOut.slice(0, 5).join('')}`);
  }
  const target = isUri(log) ? [log] : await chooseLogs(parts);
  // Without a log the notebook is still of use: its queries may name their own.
  const text = target ? bindingComments(target, {}) : '-- source: ';
  await openNotebook([{ kind: 'logparser', text }, ...libraryCells(entries)]);
  const rest = entries.length - count;
  const leftOut = rest > 0 ? ` Left out ${formatCount(rest)}, which the last cell names.` : '';
  void vscode.window.showInformationMessage(`Imported ${plural(count, 'query', 'queries')}.${leftOut}`);
}

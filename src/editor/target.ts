// What is analyzed: some files and folders, or one document, and the sources that the engine needs for it.
import { posix } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { OpenRequest } from '../engine/indexing/open-request';
import { Failure } from '../common/failure';
import { withoutSecrets } from '../common/secrets';
import { plural } from '../common/wording';
import { isBlobUrl, parseBlobUrl, withoutSas } from '../sources/blobs/address';
import { commonFolder } from '../sources/paths';
import type { Source } from '../sources/source';
import { storedAccess } from './azure/access';
import type { Credentials } from './azure/credentials';
import { requireTrust } from './messages';
import { readOptions, usesEditorNetwork } from './settings';

/** Never empty. */
export type Target = vscode.Uri[];

const LINES_PER_TURN = 5000;
const MAX_DEPTH = 32;

export const isUri = (value: unknown): value is vscode.Uri => value instanceof vscode.Uri;

export const keyOf = (target: Target): string => target.map(String).sort().join('\n');

export const nameOf = (uri: vscode.Uri): string => withoutSecrets(posix.basename(uri.path) || uri.toString());

/** Gives files a title. It is kept in the first one's fragment, and so goes wherever the target is stored. */
export const titled = ([first, ...rest]: Target, title: string): Target => [first.with({ fragment: title }), ...rest];

export function titleOf(target: Target): string {
  const [{ scheme, fragment }] = target;
  if (scheme === 'file' && fragment) return fragment;
  return target.length === 1 ? nameOf(target[0]) : plural(target.length, 'log');
}

/** A tab knows its file even where the editor has not loaded it, as with any file over 50 MB. */
export function tabUri(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  const input = tab?.input;
  const kinds = [vscode.TabInputText, vscode.TabInputCustom, vscode.TabInputNotebook];
  return kinds.some((kind) => input instanceof kind) ? (input as { uri: vscode.Uri }).uri : undefined;
}

export const activeUri = (): vscode.Uri | undefined => tabUri(vscode.window.tabGroups.activeTabGroup.activeTab);

export const tabUris = (): vscode.Uri[] =>
  vscode.window.tabGroups.all.flatMap((group) => group.tabs.flatMap((tab) => tabUri(tab) ?? []));

export const hasTab = (uri: vscode.Uri): boolean => tabUris().map(String).includes(uri.toString());

export const documentAt = (uri: vscode.Uri): vscode.TextDocument | undefined =>
  vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());

/** The document whose text is analyzed in place of a file: an unsaved one, or one that is not on disk. */
export function textDocumentOf(target: Target): vscode.TextDocument | undefined {
  const document = target.length === 1 ? documentAt(target[0]) : undefined;
  return document && (document.isDirty || document.uri.scheme !== 'file') ? document : undefined;
}

/** A little at a time, so that a large document does not hold up the extension host. */
async function textChunks(document: vscode.TextDocument): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  for (let line = 0; line < document.lineCount; line += LINES_PER_TURN) {
    const text = document.getText(new vscode.Range(line, 0, line + LINES_PER_TURN, 0));
    // Shared memory crosses to the thread without a copy.
    const chunk = Buffer.from(new SharedArrayBuffer(Buffer.byteLength(text)));
    chunk.write(text);
    chunks.push(chunk);
    await nextTurn();
  }
  return chunks;
}

async function virtualSources(uri: vscode.Uri, name: string): Promise<Source[]> {
  const { fs } = vscode.workspace;
  const { type } = await fs.stat(uri);
  if (!(type & vscode.FileType.Directory)) return [{ kind: 'bytes', name, chunks: [await fs.readFile(uri)] }];
  if (name.split('/').length > MAX_DEPTH) throw new Failure(`${name}: its links lead in a circle.`);
  const children = (await fs.readDirectory(uri)).map(([child]) => child).sort();
  const sources = children.map((child) => virtualSources(vscode.Uri.joinPath(uri, child), `${name}/${child}`));
  return (await Promise.all(sources)).flat();
}

async function blobSources(uri: vscode.Uri, credentials: Credentials): Promise<Source[]> {
  requireTrust('Azure Storage is read');
  const url = withoutSas(uri.toString());
  const access = await storedAccess(parseBlobUrl(url), credentials);
  const [from, to = from] = uri.fragment.split('..');
  return [
    {
      kind: 'blobs',
      url,
      from: from || undefined,
      to: to || undefined,
      ...access,
      isRelayed: usesEditorNetwork(),
    },
  ];
}

const pathsOf = (target: Target): string[] =>
  target.filter(({ scheme }) => scheme === 'file').map(({ fsPath }) => fsPath);

/** The folder that the engine's names of the files are relative to. */
export function nameBaseOf(target: Target): string | undefined {
  const paths = pathsOf(target);
  return paths.length > 0 ? commonFolder(paths) : undefined;
}

export async function openRequestOf(target: Target, credentials: Credentials): Promise<OpenRequest> {
  const options = readOptions(target[0]);
  const document = textDocumentOf(target);
  if (document)
    return { options, sources: [{ kind: 'bytes', name: nameOf(document.uri), chunks: await textChunks(document) }] };
  const virtual = await Promise.all(
    target
      .filter(({ scheme }) => scheme !== 'file')
      .map((uri) => (isBlobUrl(uri.toString()) ? blobSources(uri, credentials) : virtualSources(uri, nameOf(uri)))),
  );
  return {
    options,
    sources: [...pathsOf(target).map((path): Source => ({ kind: 'path', path })), ...virtual.flat()],
    nameBase: nameBaseOf(target),
  };
}

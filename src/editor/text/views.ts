// Read-only documents that are made from logs. The address names those logs, so that a command run on one finds them.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Target } from '../target';

export const EXCERPT_SCHEME = 'iislog-excerpt';
export const SCHEMA_SCHEME = 'iislog-schema';

/** Each address is unique, since the editor would otherwise show the text that it kept from last time. */
export function viewUri(
  scheme: string,
  title: string,
  target: Target,
  details: Record<string, string> = {},
): vscode.Uri {
  const query = new URLSearchParams({ id: randomUUID(), ...details });
  for (const uri of target) query.append('log', uri.toString());
  return vscode.Uri.from({ scheme, path: `/${title}`, query: query.toString() });
}

export const detailOfView = ({ query }: vscode.Uri, name: string): string => new URLSearchParams(query).get(name) ?? '';

export function targetOfView({ scheme, query }: vscode.Uri): Target | undefined {
  const uris = scheme === EXCERPT_SCHEME || scheme === SCHEMA_SCHEME ? new URLSearchParams(query).getAll('log') : [];
  return uris.length > 0 ? uris.map((uri) => vscode.Uri.parse(uri)) : undefined;
}

// Read-only documents that are made from logs. The address names those logs, so commands still find them after a reload.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Place } from '../table/request-table';
import type { Target } from './target';

export const EXCERPT_SCHEME = 'iislog-excerpt';
export const SCHEMA_SCHEME = 'iislog-schema';

export interface View {
  target: Target;
  place?: Place;
}

/** Each is new, since the editor would otherwise show the text that it kept from last time. */
export function viewUri(scheme: string, title: string, { target, place }: View): vscode.Uri {
  const query = JSON.stringify({ target: target.map(String), place, id: randomUUID() });
  return vscode.Uri.from({ scheme, path: `/${title}`, query });
}

export function viewOf({ scheme, query }: vscode.Uri): View | undefined {
  if (scheme !== EXCERPT_SCHEME && scheme !== SCHEMA_SCHEME) return undefined;
  try {
    const { target, place } = JSON.parse(query) as { target: string[]; place?: Place };
    return { target: target.map((uri) => vscode.Uri.parse(uri)), place };
  } catch {
    return undefined;
  }
}

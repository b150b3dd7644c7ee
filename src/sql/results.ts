// What a query gives, as plain data that can cross to another process or a page.
import type { Contents } from '../engine/staging/staged';

export type Value = null | boolean | number | string | Value[] | { [name: string]: Value };

export interface ResultColumn {
  name: string;
  kind: 'number' | 'time' | 'other';
}

export interface ResultPage {
  columns: ResultColumn[];
  rows: Value[][];
}

export interface SchemaNode {
  name: string;
  type: string;
  children: SchemaNode[];
}

/** A column of `requests` that the logs have themselves, or a member of one. */
export interface LoggedColumn {
  /** As in the log; in JSON, with dots between. */
  name: string;
  path: string[];
  kind: 'integer' | 'real' | 'date' | 'time' | 'timestamp' | 'string';
}

/** What a translator to SQL must know of the logs. */
export interface Description extends Pick<Contents, 'dialects' | 'fieldNames' | 'files'> {
  columns: LoggedColumn[];
  /** Whether `requests` has its rows in the order of the logs. */
  isInOrder: boolean;
}

export const EXPORT_FORMATS = ['csv', 'jsonl', 'parquet'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const formatOfPath = (path: string): ExportFormat | undefined =>
  EXPORT_FORMATS.find((format) =>
    path
      .toLowerCase()
      .replace(/\.ndjson$/, '.jsonl')
      .endsWith(`.${format}`),
  );

export function schemaLines(nodes: SchemaNode[], indent?: string): string[] {
  return nodes.flatMap(({ name, type, children }, index) => {
    if (indent === undefined) return [...(index > 0 ? [''] : []), name, ...schemaLines(children, '')];
    const last = index === nodes.length - 1;
    return [
      `${indent}${last ? '└─' : '├─'} ${name}: ${type}`,
      ...schemaLines(children, indent + (last ? '   ' : '│  ')),
    ];
  });
}

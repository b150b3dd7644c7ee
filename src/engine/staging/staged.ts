// What the engine hands to SQL: files in a private folder, and this description of them.

/** Quotes a value in a staged text file. No row that the scanner took holds a control character. */
export const STAGED_QUOTE = '\x01';

/** The index's columns that go with staged rows, each a file of raw numbers. */
export const INDEX_COLUMNS = {
  file: Uint32Array,
  line: Uint32Array,
  time: Uint32Array,
  method: Uint32Array,
  resource: Uint32Array,
  route: Uint32Array,
  client: Uint32Array,
  agent: Uint32Array,
  server: Uint32Array,
  user: Uint32Array,
  host: Uint32Array,
  win32: Uint32Array,
  reason: Uint32Array,
  bytes: Float64Array,
  status: Uint16Array,
  ms: Float64Array,
  failed: Uint8Array,
  weight: Float64Array,
};
export type IndexColumn = keyof typeof INDEX_COLUMNS;

/** Columns that hold keys into a list of texts. */
export const LABELLED = [
  'file',
  'method',
  'resource',
  'route',
  'client',
  'agent',
  'server',
  'user',
  'host',
  'win32',
  'reason',
] as const;
type Labelled = (typeof LABELLED)[number];

export interface TextShape {
  kind: 'text';
  separator: string;
  /** Whether its values reach SQL as they were logged, dates apart. A table's are written anew. */
  isAsLogged?: true;
  fields: string[];
  /** For each field, the SQL type that its values are sure to have, if there is one. */
  types: (string | undefined)[];
  /** For each field, the index column that holds the very same values, so that they need no loading. */
  indexed: (IndexColumn | undefined)[];
}

export type Shape = { kind: 'json' } | TextShape;

/** Rows of one table and one shape. The nth row of its file goes with the nth number of each index column. */
export interface Part {
  table: string;
  shape: Shape;
  rows: number;
  path: string;
  columns: IndexColumn[];
}

/** Every column of every table. */
export interface Staged {
  parts: Part[];
  /** The missing value is the empty text. */
  labels: Record<Labelled, string[]>;
}

/** One column of the requests, as a file of raw numbers. */
export interface StagedColumn {
  /** An index column, or any name for a logged field. */
  name: string;
  path: string;
  /** Set if it holds keys into these, each in as few bytes as `keyArray` gives. */
  labels?: string[];
}

/** Some columns of the requests, in the order of the logs. */
export interface StagedColumns {
  rows: number;
  columns: StagedColumn[];
}

/** A logged field is named in lower case. */
export type WantedColumn = { name: IndexColumn } | { name: string; logged: string };

/** What is known of the requests before any is staged. */
export interface Contents {
  shapes: TextShape[];
  /** The paths in JSON records, in lower case. `null` if there are too many layouts or paths to list. */
  paths: string[] | null;
  isFiltered: boolean;
  isWeighted: boolean;
  hasWholeDurations: boolean;
  files: string[];
  /** Of each file's first row. */
  dialects: (string | undefined)[];
  /** By a field's short name, all its names in these logs, in lower case. */
  fieldNames: Record<string, string[] | undefined>;
}

/** Each part becomes a branch of one UNION query. */
export const MAX_PARTS = 200;

/** DuckDB keeps an enum in the narrowest array that holds its size. */
export const keyArray = (size: number): typeof Uint8Array | typeof Uint16Array | typeof Uint32Array =>
  size <= 0xff ? Uint8Array : size <= 0xffff ? Uint16Array : Uint32Array;

export const columnPath = ({ path }: Part, column: IndexColumn): string => `${path}.${column}`;

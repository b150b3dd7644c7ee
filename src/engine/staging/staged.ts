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

export interface Staged {
  parts: Part[];
  /** The missing value is the empty text. */
  labels: Record<Labelled, string[]>;
  /** Of each file's first row, in the order of `labels.file`. */
  dialects: (string | undefined)[];
  /** By a field's short name, all its names in these logs, in lower case. */
  fieldNames: Record<string, string[] | undefined>;
}

export const columnPath = ({ path }: Part, column: IndexColumn): string => `${path}.${column}`;

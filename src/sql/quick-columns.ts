// The columns of `requests` that come from the engine's memory, without a copy of the logs being loaded.
import { INDEX_COLUMNS, type Contents, type IndexColumn, type WantedColumn } from '../engine/staging/staged';
import { snakeCase, uniqueNames } from '../fields/sql-names';
import { knownType, LOG_ORDER } from './columns';
import { FILTER_COLUMNS, indexExpressions, indexValue, textValue } from './load-index';

/** A column that the logs have themselves, in all the layouts that have it. */
export interface OwnColumn {
  logged: string[];
  /** Undefined where it has to be told from the values. */
  types: (string | undefined)[];
  indexed: (IndexColumn | undefined)[];
}

interface QuickColumn {
  expression: string;
  from: WantedColumn[];
}

/** Nearly every row may have a value of its own, and then DuckDB reads them faster than the engine can list them. */
const MOSTLY_UNIQUE = ['cs_uri', 'cs_uri_query', 'cs_cookie'];
/** These are spelt in many ways, which only the plain reader knows. */
const OF_TIME = ['DATE', 'TIME'];

/** The index table is `i` in every expression. */
const ofIndex = (expression: string): QuickColumn => ({
  expression,
  from: (Object.keys(INDEX_COLUMNS) as IndexColumn[])
    .filter((name) => new RegExp(`\\bi\\.${name}\\b`).test(expression))
    .map((name) => ({ name })),
});

const isSame = (values: unknown[]): boolean => new Set(values).size === 1;

export function ownColumns({ shapes }: Contents): Map<string, OwnColumn> {
  const columns = new Map<string, OwnColumn>();
  for (const { fields, types, indexed } of shapes) {
    uniqueNames(fields.map(snakeCase), Object.keys(indexExpressions(true, true))).forEach((name, at) => {
      const column = columns.get(name) ?? { logged: [], types: [], indexed: [] };
      column.logged.push(fields[at]);
      column.types.push(types[at] ?? knownType(name));
      column.indexed.push(indexed[at]);
      columns.set(name, column);
    });
  }
  return columns;
}

export const hasOnlyRows = ({ shapes, paths }: Contents): boolean =>
  paths?.length === 0 && shapes.every(({ isAsLogged }) => isAsLogged);

function ofOwn(name: string, { logged, types, indexed }: OwnColumn, contents: Contents): QuickColumn | undefined {
  const [[type], [column], spellings] = [types, indexed, logged.map((each) => each.toLowerCase())];
  if (!hasOnlyRows(contents) || !type || !isSame(types)) return undefined;
  if (column && isSame(indexed) && indexed.length === contents.shapes.length) return ofIndex(indexValue(column));
  if (!isSame(spellings) || MOSTLY_UNIQUE.includes(name) || OF_TIME.includes(type)) return undefined;
  return { expression: `TRY_CAST(${textValue(name)} AS ${type})`, from: [{ name, logged: spellings[0] }] };
}

export class QuickColumns {
  private readonly standing = new Map<string, QuickColumn>();
  /** Names that mean something else, or nothing, until the logs are loaded whole. */
  private readonly others: Set<string>;

  constructor(private readonly contents: Contents) {
    this.others = new Set(contents.paths?.flatMap((path) => [path, path.split('.')[0]]));
    // A record's own member wins over a short name, and one that is always {} or [] has no path.
    if (contents.paths?.length) for (const name of Object.keys(FILTER_COLUMNS)) this.others.add(name);
    for (const [name, column] of ownColumns(contents)) {
      const quick = ofOwn(name, column, contents);
      if (quick) this.standing.set(name, quick);
      else this.others.add(name);
    }
    for (const [name, expression] of Object.entries(indexExpressions(true, contents.isWeighted)))
      this.standing.set(name, ofIndex(expression));
    // They are loaded in the order of the logs.
    this.standing.set(LOG_ORDER, ofIndex('i.rowid'));
  }

  /** Whether a query that uses these names means the same without the other columns. */
  suffice(names: string[]): boolean {
    return this.contents.paths !== null && names.every((name) => this.standing.has(name) || !this.others.has(name));
  }

  /** What the engine must give for them. */
  wanted(names: string[]): WantedColumn[] {
    const from = names.flatMap((name) => {
      const short = Object.hasOwn(FILTER_COLUMNS, name) ? ofIndex(FILTER_COLUMNS[name].expression) : undefined;
      return (this.standing.get(name) ?? short)?.from ?? [];
    });
    return [...new Map(from.map((column) => [column.name, column])).values()];
  }

  /** Of the columns that follow from those. */
  expressions(given: WantedColumn[]): Record<string, string> {
    const has = ({ name }: WantedColumn): boolean => given.some((each) => each.name === name);
    const ready = [...this.standing].filter(([, { from }]) => from.every(has));
    return Object.fromEntries(ready.map(([name, { expression }]) => [name, expression]));
  }
}

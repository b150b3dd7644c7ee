// Which columns a query can see, from DuckDB's syntax tree. Only where that is certain does it run on a part of them.
import type { Json } from '../common/json';
import { lowerCase, nodesOf } from './free-names';
import { DERIVED_VIEWS } from './views';
import { REQUESTS } from '../formats/copyable-lines';

const PLAIN_SOURCES = ['BASE_TABLE', 'SUBQUERY', 'JOIN', 'EMPTY', 'EXPRESSION_LIST'];

/** Over a subquery, a star takes only what that has named. */
function starsTable({ type, ...parts }: Json): boolean {
  const own = type === 'SELECT_NODE' ? nodesOf(parts, true) : [];
  return own.some((node) => node.class === 'STAR') && own.some((node) => node.type === 'BASE_TABLE');
}

/** A star, a PIVOT, SUMMARIZE or a table function takes columns that it does not name. */
function takesUnnamed(node: Json): boolean {
  const sources = [node.from_table, ...(node.type === 'JOIN' ? [node.left, node.right] : [])] as (Json | undefined)[];
  return (
    starsTable(node) ||
    node.class === 'POSITIONAL_REFERENCE' ||
    node.ref_type === 'NATURAL' ||
    sources.some((source) => source && !PLAIN_SOURCES.includes(String(source.type))) ||
    (node.type === 'BASE_TABLE' &&
      [node.column_name_alias, node.schema_name, node.catalog_name].flatMap(lowerCase).length > 0)
  );
}

/** In `a.b`, and in `a.b.f()`, which calls f with it. */
const partsOf = (node: Json): string[] =>
  lowerCase(node.class === 'FUNCTION' ? [node.catalog, node.schema] : node.column_names);

/** In lower case, with whatever else it names. Undefined if it may see any column, or a table other than the requests. */
export function namedColumns(tree: unknown): Set<string> | undefined {
  const nodes = nodesOf(tree);
  if (nodes.some(takesUnnamed)) return undefined;
  const tables = nodes.filter(({ type }) => type === 'BASE_TABLE');
  const own = nodes.flatMap(({ cte_map: map }) => ((map as Json | undefined)?.map ?? []) as Json[]);
  const defined = own.flatMap(({ key }) => lowerCase(key));
  const ofTables = tables.flatMap((table) => [table.table_name, table.alias].flatMap(lowerCase));
  const ofSubqueries = nodes.flatMap(({ type, alias }) => (type === 'SUBQUERY' ? lowerCase(alias) : []));
  const names = new Set(
    nodes.flatMap((node) => {
      const parts = partsOf(node);
      // What follows a subquery's name is one of its own columns.
      const isOwn = ofSubqueries.includes(parts[0]) && !ofTables.includes(parts[0]);
      return [...(isOwn ? parts.slice(0, 1) : parts), ...lowerCase(node.using_columns)];
    }),
  );
  const alone = new Set(nodes.flatMap((node) => partsOf(node).slice(-1)));
  for (const table of tables) {
    const [name] = lowerCase(table.table_name);
    const view = DERIVED_VIEWS.find((each) => each.name.toLowerCase() === name);
    // A table's name in place of a column's is its whole row.
    const isWholeRow = alone.has(lowerCase(table.alias).at(0) ?? name);
    if (view || name === REQUESTS ? isWholeRow : !defined.includes(name)) return undefined;
    for (const needed of view?.needs ?? []) names.add(needed);
  }
  return names;
}

// Which names a query expects the tables to have, from DuckDB's syntax tree.
import { isObject, type Json } from '../common/json';

export const lowerCase = (value: unknown): string[] =>
  [value].flat().flatMap((name) => (typeof name === 'string' && name ? name.toLowerCase() : []));

/** Every node, or with `ownScope` only those outside subqueries. */
export function nodesOf(tree: unknown, ownScope = false): Json[] {
  if (Array.isArray(tree)) return tree.flatMap((child) => nodesOf(child, ownScope));
  if (!isObject(tree) || (ownScope && tree.type === 'SELECT_NODE')) return [];
  return [tree, ...nodesOf(Object.values(tree), ownScope)];
}

const namesUsed = (node: Json): string[] => lowerCase(node.column_names ?? node.table_name).slice(-1);
const aliasesOf = (node: Json): string[] => [node.alias, node.aliases, node.column_name_alias].flatMap(lowerCase);

/** The names that one SELECT takes straight from `requests` or `errors`, whatever other parts of the query define. */
function takenFromRequests({ select_list: list, from_table: from, ...clauses }: Json): string[] {
  const tables = nodesOf(from, true).filter((node) => /^(requests|errors)$/.test(lowerCase(node.table_name).join()));
  const qualifiers = tables.map((table) => lowerCase(table.alias || table.table_name).join());
  const isOnlyTable = tables.includes(from as Json);
  const taken = (tree: unknown, aliases: string[]): string[] =>
    nodesOf(tree, true).flatMap((node) => {
      const [name, qualifier] = lowerCase(node.column_names).reverse() as (string | undefined)[];
      const isTaken = qualifier ? qualifiers.includes(qualifier) : isOnlyTable && !aliases.includes(name ?? '');
      return name && isTaken ? name : [];
    });
  const items = list as Json[];
  // An item of the list sees the aliases before it, and the clauses see them all.
  return [
    ...items.flatMap((item, index) => taken(item, items.slice(0, index).flatMap(aliasesOf))),
    ...taken([from, clauses], items.flatMap(aliasesOf)),
  ];
}

/** The names of the columns and tables that the query does not define itself. */
export function freeNames(tree: unknown): Set<string> {
  const nodes = nodesOf(tree);
  const defined = new Set(nodes.flatMap(aliasesOf));
  const redefined = nodes.flatMap((node) =>
    lowerCase(node.alias).filter((alias) => nodesOf(node, true).flatMap(namesUsed).includes(alias)),
  );
  return new Set([
    ...nodes.flatMap(namesUsed).filter((name) => !defined.has(name)),
    ...redefined,
    ...nodes.filter(({ type }) => type === 'SELECT_NODE').flatMap(takenFromRequests),
  ]);
}

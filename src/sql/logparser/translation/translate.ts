// Stacks the layers of one query.
import type { Field, Fields } from '../fields';
import type { Condition, Query } from '../syntax/tree';
import type { Value } from '../values';
import { conditionSql, type Subquery } from './conditions';
import { groupingOf, Groups } from './groups';
import type { Host, Layer } from './layer';
import { Names } from './names';
import { Rows } from './rows';

export interface Logs {
  fieldsOf(query: Query): Fields;
  isInOrder: boolean;
  /** The engine's names of the files that a query reads, if that is not all of them. */
  filesOf(query: Query): string[] | undefined;
  onUnlogged(field: Field): void;
}

export interface Translated {
  columns: (Value & { heading: string; place?: Field['place'] })[];
  /** The SELECT, given what to make of those columns. */
  select: (list: string[]) => string;
}

export async function translate(query: Query, logs: Logs, host: Host): Promise<Translated> {
  const names = new Names(query, logs.fieldsOf(query));
  const selected = names.selected.map(({ node }) => node);
  const sortKeys = query.orderBy.map((key) => names.key(key)).filter(({ kind }) => kind !== 'constant');
  const subquery = async (inner: Query): Promise<Subquery> => {
    const { columns, select } = await translate(inner, logs, host);
    return {
      sql: select(columns.map(({ sql }, index) => `${sql} AS c${index + 1}`)),
      types: columns.map(({ type }) => type),
    };
  };
  const filtered = async (layer: Layer, condition?: Condition): Promise<Layer> => {
    layer.where = condition && (await conditionSql(condition, { names, layer, subquery }));
    return layer;
  };

  // SELECT * is expected to have empty columns.
  const hasStar = query.select.some((item) => 'star' in item);
  const rows = new Rows(host, logs.filesOf(query), (field) => void (hasStar || logs.onUnlogged(field)));
  let layer = await filtered(rows, query.where);
  const aggregates =
    query.having !== undefined || [...selected, ...sortKeys].some(({ holdsAggregate }) => holdsAggregate);
  const isOneRow = aggregates && query.groupBy.length === 0;
  if (aggregates || query.groupBy.length > 0) {
    const grouping = await groupingOf(
      layer,
      query.rollup ? 'rollup' : 'groups',
      query.groupBy.map((key) => names.key(key)),
    );
    layer = await filtered(new Groups(host, layer, grouping), query.having);
  }
  if (query.distinct) {
    const keys = selected.filter(({ holdsOutputRow }) => !holdsOutputRow);
    layer = new Groups(host, layer, await groupingOf(layer, 'distinct', keys));
  }

  const last = layer;
  const direction = query.descending ? 'DESC NULLS LAST' : 'NULLS FIRST';
  const keys = (await last.valuesOf(sortKeys))
    .filter(({ constant }) => constant === undefined)
    .map(({ sql }) => `${sql} ${direction}`);
  last.output = {
    // Ties keep the order of the logs, so that a query gives the same rows each time.
    orderBy: () => [...keys, ...last.order()].join(', '),
    limit: query.top === undefined ? '' : `LIMIT ${query.top}`,
    isInOrder: isOneRow || (keys.length === 0 && last === rows && logs.isInOrder),
  };
  const columns = (await last.valuesOf(selected)).map((value, index) => {
    const { heading, node } = names.selected[index];
    return { ...value, heading, place: node.kind === 'field' ? node.field.place : undefined };
  });
  return { columns, select: (list) => last.selectOutput(list) };
}

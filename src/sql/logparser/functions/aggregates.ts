// Aggregates skip NULL.
import type { Operand } from '../conversions';
import type { Aggregate, Aggregating, Parameters } from './definition';

const NUMBER = { number: 'number' } as const;
const VALUES = { 'value?': 'any', '...others': 'any' } as const;

const aggregate = (takes: Parameters, about: string, build: Aggregate['build']): Aggregate => ({
  takes,
  about,
  build,
  isAggregate: true,
});

/** Of several values, the rows where any is not NULL. */
function count(args: Operand[], { distinct }: Aggregating): string {
  const values = args.map(({ sql }) => sql);
  if (values.length < 2) return `count(${distinct}${values.at(0) ?? '*'})`;
  return `count(${distinct}CASE WHEN ${values.map((sql) => `${sql} IS NOT NULL`).join(' OR ')} THEN row(${values.join(', ')}) END)`;
}

const extreme = (name: string, about: string): Aggregate =>
  aggregate({ value: 'any' }, about, ([{ sql, type }]) => ({ sql: `${name}(${sql})`, type }));

const share = (part: string, { parent }: Aggregating): string => `(${part} / nullif(sum(${part}) OVER (${parent}), 0))`;

export const AGGREGATES: Record<string, Aggregate> = {
  COUNT: aggregate(VALUES, 'The number of rows, or of values that are not NULL', (args, how) => ({
    sql: count(args, how),
    type: 'integer',
  })),
  SUM: aggregate(NUMBER, 'The total', ([{ sql, type }], { distinct }) => ({
    sql: `sum(${distinct}${sql})${type === 'integer' ? '::BIGINT' : ''}`,
    type,
  })),
  AVG: aggregate(NUMBER, 'The mean; of integers, without its fraction', ([{ sql, type }], { distinct }) => ({
    sql: type === 'integer' ? `(sum(${distinct}${sql}) // count(${distinct}${sql}))::BIGINT` : `avg(${distinct}${sql})`,
    type,
  })),
  MIN: extreme('min', 'The lowest value'),
  MAX: extreme('max', 'The highest value'),
  PROPCOUNT: aggregate(
    VALUES,
    "The group's share of the rows, from 0 to 1; ON (keys) within those keys",
    (args, how) => ({ sql: share(count(args, how), how), type: 'real' }),
  ),
  PROPSUM: aggregate(
    NUMBER,
    "The group's share of the total, from 0 to 1; ON (keys) within those keys",
    ([{ sql }], how) => ({ sql: share(`sum(${how.distinct}${sql})`, how), type: 'real' }),
  ),
  GROUPING: aggregate({ key: 'any' }, '1 in a row that WITH ROLLUP added over this key', ([{ sql }]) => ({
    sql: `grouping(${sql})`,
    type: 'integer',
  })),
};

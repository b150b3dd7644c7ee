// A query becomes nested SELECTs: the log's rows, then their groups, then the distinct ones. A layer is one of them,
// and gives the SQL for an expression over its rows.
import type { Pointer } from '../../../common/failure';
import { formatCount } from '../../../common/wording';
import type { Value as Cell } from '../../results';
import type { Operand } from '../conversions';
import { checked, type Context, type System } from '../functions/definition';
import { fail, TOO_LARGE } from '../syntax/tree';
import { constant, textSql, withValue, type Value } from '../values';
import type { CallNode, Node } from './names';

export interface Host extends System {
  rows(sql: string): Promise<Cell[][]>;
  /** From the engine's name for a file to LogFilename, both as SQL. */
  fullPath(name: string): string;
}

/** Of an argument that may be written out more than once. Without a limit, nested calls would double at each level. */
const MAX_REPEATED = 150;
const MAX_SQL = 32 << 20;
const MAX_LOOKED_UP = 200_000;

export const indented = (sql: string): string => `(\n  ${sql.replaceAll('\n', '\n  ')}\n)`;

/** Users read this SQL too. */
export const selectClause = (columns: string[]): string =>
  columns.join().length < 100 ? `SELECT ${columns.join(', ')}` : `SELECT\n  ${columns.join(',\n  ')}`;

export function checkSize(length: number, at: Pointer): void {
  if (length > MAX_SQL) fail(at, TOO_LARGE);
}

/** Picks an answer by the place of a text in a list. An enum takes only plain literals, so the texts go in as hex. */
function chosenBy(text: string, answers: [string, string | null][]): string {
  if (answers.length === 0) return 'NULL::VARCHAR';
  const keys = answers.map(([key]) => `'${Buffer.from(key).toString('hex').toUpperCase()}'`);
  const values = answers.map(([, value]) => (value === null ? 'NULL' : textSql(value)));
  return `([${values.join(', ')}]::VARCHAR[])[enum_code(TRY_CAST(hex(${text}) AS ENUM(${keys.join(', ')})))::BIGINT + 1]`;
}

export abstract class Layer {
  where: string | undefined;
  /** Set on the last layer, once its sort keys are known. */
  output: { orderBy(): string; limit: string; isInOrder: boolean } | undefined;
  private written = 0;
  private readonly values = new Map<Node['id'], Value>();

  constructor(protected readonly host: Host) {}

  /** What puts its rows in the order of the logs. */
  abstract order(): string[];

  /** For FROM. It has only the columns that were asked for, so it comes last. */
  protected abstract source(): string;

  /** A value that comes with its rows. */
  protected abstract own(node: Node): Promise<Value | undefined> | Value | undefined;

  protected abstract inputRow(at: Pointer): string;

  select(columns: string[], ...clauses: string[]): string {
    const lines = [selectClause(columns), `FROM ${this.source()}`, this.where && `WHERE ${this.where}`];
    return [...lines, ...clauses].filter(Boolean).join('\n');
  }

  /** The rows that the query gives, in their order. */
  selectOutput(columns: string[]): string {
    const { output } = this;
    return this.select(columns, output && !output.isInOrder ? `ORDER BY ${output.orderBy()}` : '', output?.limit ?? '');
  }

  async value(node: Node): Promise<Operand> {
    if (node.kind === 'constant') return { ...constant(node.value), at: node.at };
    const value = this.values.get(node.id) ?? (await this.own(node)) ?? (await this.call(node as CallNode));
    this.values.set(node.id, value);
    // Each use counts, so that many uses of one long value are caught as well.
    checkSize((this.written += value.sql.length), node.at);
    return { ...value, at: node.at };
  }

  async valuesOf(nodes: Node[]): Promise<Operand[]> {
    const values = [];
    for (const node of nodes) values.push(await this.value(node));
    return values;
  }

  private async call(node: CallNode): Promise<Value> {
    const { definition, at } = node;
    if (definition.isAggregate)
      fail(at, `${node.name} cannot be in WHERE, GROUP BY or another aggregate. To test it, use HAVING.`);
    const args = checked(node, definition.takes, await this.valuesOf(node.args));
    const context = this.context(at);
    const plain = await definition.build(args, context);
    const isLong = (arg: Value): boolean => arg.constant === undefined && arg.sql.length > MAX_REPEATED;
    const isRepeated = ({ sql }: Value): boolean => plain.sql.includes(sql, plain.sql.indexOf(sql) + sql.length);
    // A window function cannot stand in a lambda or in try(), so it is always passed in.
    const isShared = args.map((arg, index) => node.args[index].holdsOutputRow || (isLong(arg) && isRepeated(arg)));
    if (!isShared.includes(true) || definition.looksUp) return plain;
    const body = await definition.build(
      args.map((arg, index) => (isShared[index] ? { ...arg, sql: `v.a${index}` } : arg)),
      context,
    );
    const members = args.flatMap(({ sql }, index) => (isShared[index] ? `a${index}: ${sql}` : []));
    return { type: body.type, sql: withValue(`{${members.join(', ')}}`, () => body.sql) };
  }

  private context(at: Pointer): Context {
    return {
      ...this.host,
      inputRow: () => this.inputRow(at),
      outputRow: () =>
        this.output
          ? `(row_number() OVER (ORDER BY ${this.output.orderBy()}))`
          : fail(at, 'OUT_ROW_NUMBER can only be selected, and not tested, grouped or sorted by.'),
      lookUp: async ({ sql }, answers, everyRow) => {
        const columns = [`${sql}::VARCHAR AS text`, `${this.order()[0]} AS position`];
        const rows = everyRow || !this.output?.limit ? this.select(columns) : this.selectOutput(columns);
        const distinct = `SELECT text FROM (${rows}) WHERE text IS NOT NULL GROUP BY text ORDER BY min(position), text`;
        const texts = (await this.host.rows(`${distinct} LIMIT ${MAX_LOOKED_UP + 1}`)).map(([text]) => text as string);
        if (texts.length > MAX_LOOKED_UP)
          fail(at, `This function takes at most ${formatCount(MAX_LOOKED_UP)} distinct values.`);
        const found = await answers(texts);
        return chosenBy(
          `${sql}::VARCHAR`,
          texts.map((text, index) => [text, found[index]]),
        );
      },
    };
  }
}

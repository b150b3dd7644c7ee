// The first layer: the fields that a query names, for each request.
import { LOG_ORDER } from '../../columns';
import { identifier } from '../../quoting';
import type { Field } from '../fields';
import { nullOf, textSql, type Value } from '../values';
import { indented, Layer, selectClause, type Host } from './layer';
import type { Node } from './names';

const ORDER = identifier(LOG_ORDER);

export class Rows extends Layer {
  private readonly columns = new Map<string, string>();

  /** `only` has the engine's names of the files to read, if that is not all of them. */
  constructor(
    host: Host,
    private readonly only: string[] | undefined,
    private readonly onUnlogged: (field: Field) => void,
  ) {
    super(host);
  }

  order(): string[] {
    return [this.column(LOG_ORDER, `requests.${ORDER}`)];
  }

  protected inputRow(): string {
    return this.column('row number', `row_number() OVER (ORDER BY requests.${ORDER})`);
  }

  protected own(node: Node): Value | undefined {
    if (node.kind !== 'field') return undefined;
    const { name, type, sql, place, isGuessed } = node.field;
    if (sql === undefined) this.onUnlogged(node.field);
    const own = sql ?? nullOf(type).sql;
    return { type, isGuessed, sql: this.column(name, place === 'file' ? this.host.fullPath(own) : own) };
  }

  protected source(): string {
    const list = [...this.columns].map(([name, sql]) => `${sql} AS ${identifier(name)}`);
    const files = this.only && `\nWHERE requests.file IN (${this.only.map(textSql).join(', ')})`;
    return `${indented(`${selectClause(list.length > 0 ? list : ['1'])}\nFROM requests${files ?? ''}`)} r`;
  }

  private column(name: string, sql: string): string {
    this.columns.set(name, sql);
    return `r.${identifier(name)}`;
  }
}
